using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Grains.Work;

/// <summary>
/// A problem less its domain, as JSON with its formulas in their standard spelling.
/// It is part of a solve's id, so whatever has its default is left out.
/// </summary>
[JsonConverter(typeof(Converter))]
internal sealed class ProblemText
{
    public static readonly Problem Blank = new() { Left = 0, Right = 1 };

    // Released ids depend on this order of the members. New data come last.
    private static readonly Datum[] BeforeSides =
    [
        Data.Diffusivity,
        Data.Reaction,
        Data.Exact,
        Data.Source,
        Data.Initial,
    ];
    private static readonly Datum[] AfterSides =
    [
        .. new[] { Data.Velocity, Data.Nonlinear }.Union(Data.All).Except(BeforeSides),
    ];

    // The points of a sweep share a few problems, and parsing one would take longer than a tiny solve.
    private static readonly Memo<string, ProblemText> Parsed = new();

    private readonly string _json;
    private readonly int _hash;

    public ProblemText(Problem problem)
    {
        Formulas = problem;
        IEnumerable<(string Name, JsonNode? Value)> members =
        [
            .. BeforeSides.SelectMany(Members),
            .. problem.Sides.Select(side => ($"{side.Name.Capitalized()}Value", Text(side.Value))),
            .. problem.Sides.Select(side => ($"{side.Name.Capitalized()}Side", Text(side.Side))),
            .. AfterSides.SelectMany(Members),
            ("Polygon", Text(problem.Polygon)),
        ];
        _json = Mapping(members).ToJsonString();
        _hash = _json.GetHashCode(StringComparison.Ordinal);
    }

    /// <summary>Its domain means nothing, since the ends may differ from point to point.</summary>
    public Problem Formulas { get; }

    public bool HasNoise => Formulas.Initial?.Uses(Noise.Symbol) == true;

    public bool IsLinear => Formulas.Nonlinear is not { Root.IsZero: false };

    public override bool Equals(object? obj) => _json == (obj as ProblemText)?._json;

    public override int GetHashCode() => _hash;

    private static JsonObject Mapping(IEnumerable<(string Name, JsonNode? Value)> members) =>
        new(members.Where(one => one.Value is not null).Select(one => KeyValuePair.Create(one.Name, one.Value)));

    private static JsonNode? Text(Formula? formula) => formula?.ToString();

    private static JsonNode? Text(Side side) =>
        side.Kind == SideKind.Dirichlet ? null : Mapping([("Kind", (int)side.Kind), ("Transfer", Text(side.Transfer))]);

    private static JsonObject? Text(Polygon? polygon) =>
        polygon is null
            ? null
            : Mapping([
                ("Digest", polygon.Digest),
                (
                    "Conditions",
                    new JsonArray([
                        .. polygon.Conditions.Select(one =>
                            Mapping([("Curve", one.Curve), ("Side", Text(one.Side)), ("Value", Text(one.Value))])
                        ),
                    ])
                ),
            ]);

    private static Polygon? PolygonOf(JsonNode? polygon) =>
        polygon is null
            ? null
            : new(
                (string)polygon["Digest"]!,
                [
                    .. polygon["Conditions"]!
                        .AsArray()
                        .Select(one => new CurveCondition(
                            (string?)one!["Curve"],
                            SideOf(one["Side"]),
                            FormulaOf(one["Value"])
                        )),
                ]
            );

    private static Formula? FormulaOf(JsonNode? text) => text is null ? null : SolveSpec.FormulaOf((string)text!);

    private static Side SideOf(JsonNode? side) =>
        side is null ? Side.Dirichlet : new((SideKind)(int)side["Kind"]!, FormulaOf(side["Transfer"]));

    private static ProblemText Parse(string text)
    {
        JsonNode json = JsonNode.Parse(text)!;
        Problem problem = Blank with
        {
            Polygon = PolygonOf(json["Polygon"]),
            Sides =
            [
                .. from side in Blank.Sides
                let name = side.Name.Capitalized()
                select (side.Name, SideOf(json[$"{name}Side"]), FormulaOf(json[$"{name}Value"])),
            ],
        };
        foreach (Datum datum in Data.All)
        {
            IEnumerable<JsonNode?>? rows =
                datum.Shape == DatumShape.TermList ? json[datum.Key.Capitalized()]?.AsArray() : new[] { json };
            if (rows is not null)
            {
                problem = datum.Set(
                    problem,
                    [.. rows.Select(row => Array.ConvertAll(datum.Parts, part => FormulaOf(row![part.StoredName])))]
                );
            }
        }

        // Whatever this release passed over would make it solve another problem under the same id.
        var read = new ProblemText(problem);
        return JsonNode.DeepEquals(json, JsonNode.Parse(read._json)) ? read : throw new JsonException();
    }

    private IEnumerable<(string, JsonNode?)> Members(Datum datum)
    {
        Formula?[][] rows = datum.Get(Formulas);
        if (datum.Shape != DatumShape.TermList)
        {
            return Parts(rows[0]);
        }

        return
        [
            (datum.Key.Capitalized(), rows is [] ? null : new JsonArray([.. rows.Select(row => Mapping(Parts(row)))])),
        ];

        IEnumerable<(string, JsonNode?)> Parts(Formula?[] row) =>
            datum.Parts.Zip(row, (part, formula) =>
                (part.StoredName, datum.DropsZero && formula is { Root.IsZero: true } ? null : Text(formula))
            );
    }

    internal sealed class Converter : JsonConverter<ProblemText>
    {
        public override ProblemText Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            string text = JsonElement.ParseValue(ref reader).GetRawText();
            return Parsed.Of(text, () => Parse(text));
        }

        public override void Write(Utf8JsonWriter writer, ProblemText value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value._json, skipInputValidation: true);
    }
}
