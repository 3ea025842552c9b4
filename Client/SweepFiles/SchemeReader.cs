using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads a scheme that a sweep file defines. Ways to write one definition give one solve id.</summary>
internal sealed partial class SchemeReader(ValueReader read)
{
    private static readonly Key Name = Key.Formula("name", "How results name this scheme.");
    private static readonly Key Stencil = new(
        "stencil",
        "The levels that the interpolant on step k passes through, such as [k-2, k-1, k]. They include k-1 and k.",
        LevelsShape
    );
    private static readonly Key Generating = Key.Formula(
        "generating",
        "A formula in z, whose Taylor coefficients times τ^−α weigh u^n − u^0, u^(n−1) − u^0, …. Equal steps only."
    );
    private static readonly Key Weight = Key.Formula(
        "weight",
        "The weight of u^k − u^(k−1) at level n: a formula in n, k, t(j) and tau(j)."
    );
    private static readonly Key Last = new(
        "last",
        "The stencil for k = n, written with n; default `stencil`.",
        LevelsShape
    );
    private static readonly Key Offset = Key.Formula(
        "offset",
        "ν, from 0 to 1/2: level n takes the equation at t_(n−ν). Default 0."
    );
    private static readonly Key<bool> SourceAtLevels = Key.Word(
        "source",
        "`offset`, the default, takes f(t_(n−ν)); `levels` takes ν f(t_(n−1)) + (1 − ν) f(t_n).",
        ("offset", false),
        ("levels", true)
    );
    private static readonly Key Corrections = new(
        "corrections",
        "The shares of f(0) + g(u^0) − L_h(0) u^0 that are added in steps 1, 2, ….",
        () => Shapes.OneOrList(Shapes.Formula())
    );
    private static readonly Key Order = Key.Formula(
        "order",
        "The best order that its author claims. Without it, none is predicted."
    );
    private static readonly Key[] Kinds = [Stencil, Generating, Weight];
    private static readonly Key[] Keys = [Name, .. Kinds, Last, Offset, SourceAtLevels, Corrections, Order];

    // A formula that is wrong at all of these is refused here. Each point checks it again with its own values.
    private static readonly double[] SampleOrders = [0.0137, 0.25, 0.5, 0.6183, 0.999];

    [GeneratedRegex(@"^(?<index>[kn]) *(?:(?<sign>[-+−–]) *(?<distance>[0-9]{1,6}))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Level { get; }

    public static JsonObject Shape() =>
        Shapes
            .Mapping(Keys)
            .Requiring(Name.Title)
            .With("oneOf", new JsonArray([.. Kinds.Select(kind => new JsonObject().Requiring(kind.Title))]));

    /// <summary>Null if it has a fault, which is then reported.</summary>
    public OwnScheme? Read(MapNode map)
    {
        read.OnlyKeys(map, "a scheme", Keys);
        var reading = new Reading(map, read);
        reading.CheckKeys();
        TextNode? name = reading.Noted(map[Name], read.Text(map[Name], Name.Title));
        int[]? stencil = reading.Levels(Stencil, "k");
        int[]? last = reading.Levels(Last, "n")?.Where(level => level <= 0).ToArray();
        Placed? generating = reading.GeneratingFunction();
        Placed? weight = reading.WeightFormula();
        Placed? offset = reading.InAlpha(map[Offset], Offset, TimeScheme.OffsetFault);
        Placed[] corrections = reading.Shares();
        Placed? order = reading.InAlpha(map[Order], Order, TimeScheme.OrderFault);
        bool sourceAtLevels = SourceAtLevels.In(map, read);
        if (!reading.IsSound)
        {
            return null;
        }

        var definition = new SchemeDefinition
        {
            Stencil = stencil,
            Last = last is null || last.SequenceEqual(stencil!.Where(level => level <= 0)) ? null : last,
            Generating = generating?.Formula.ToString(),
            Weight = weight?.Formula.ToString(),
            Offset = Spelt(offset),
            Corrections = [.. corrections.Select(Spelt).Reverse().SkipWhile(share => share == "0").Reverse()],
            SourceAtLevels = sourceAtLevels && Spelt(offset) != "0",
        };
        Placed?[] formulas = [generating, weight, offset, .. corrections];
        return new(name!.Text, definition, [.. formulas.OfType<Placed>()], order);
    }

    private static JsonObject LevelsShape() =>
        Shapes.List(Shapes.Type("string")).With("minItems", 2).With("maxItems", SchemeDefinition.MaxLevels);

    // 1/2 and 0.5 are one number, and so are 0 and −0.
    private static string Spelt(Placed? formula) =>
        formula is { Constant: null }
            ? formula.Formula.ToString()
            : Formula.Of((formula?.Constant ?? 0) + 0.0).ToString();

    /// <summary>The values of one mapping. Each is null if it is missing or faulty.</summary>
    private sealed class Reading(MapNode map, ValueReader read)
    {
        public bool IsSound { get; private set; } = true;

        /// <summary>What a node was read as, where null for a node that is there means a fault.</summary>
        public T? Noted<T>(Node? node, T? value)
            where T : class
        {
            IsSound &= node is null || value is not null;
            return value;
        }

        public void CheckKeys()
        {
            if (map[Name] is null)
            {
                Refuse(map.Place, "a scheme of your own needs a `name`, for the results to call it by");
            }

            Entry[] kinds = [.. map.Entries.Where(entry => Kinds.Any(kind => kind.Name == entry.Name))];
            if (kinds is [])
            {
                Refuse(
                    map.Place,
                    "a scheme needs one of `stencil`, `generating` and `weight`, as in `stencil: [k-1, k]`"
                );
            }

            foreach (Entry further in kinds.Skip(1))
            {
                Refuse(
                    further.Key.Place,
                    $"`{kinds[0].Name}` defines this scheme already; drop it, or `{further.Name}`"
                );
            }

            if (map[Last] is { } last && map[Stencil] is null)
            {
                Refuse(last.Place, "`last` is the stencil of the last step, and goes only with `stencil`");
            }
        }

        public int[]? Levels(Key key, string index)
        {
            if (map[key] is not { } list)
            {
                return null;
            }

            var levels = new SortedSet<int>();
            foreach (Node item in list.AsList)
            {
                Match match = Level.Match((item as TextNode)?.Text ?? "");
                if (!match.Success || Spelling.Fold(match.Groups["index"].Value) != index)
                {
                    Refuse(
                        item.Place,
                        $"a level of `{key.Title}` is {index} plus or minus a whole number, "
                            + $"as in `[{index}-2, {index}-1, {index}]`"
                    );
                    return null;
                }

                int distance = int.Parse("0" + match.Groups["distance"].Value, CultureInfo.InvariantCulture);
                if (!levels.Add(match.Groups["sign"].Value == "+" ? distance : -distance))
                {
                    Refuse(item.Place, $"`{key.Title}` has the level {Faults.Quote(match.Value)} twice; keep one");
                    return null;
                }
            }

            Refuse(list.Place, SchemeDefinition.LevelsFault([.. levels], key.Title, index));
            return [.. levels];
        }

        public Placed? GeneratingFunction()
        {
            if (In(map[Generating], Generating, "z") is not { } placed)
            {
                return null;
            }

            var function = new SchemeFormula(placed.Formula, new Dictionary<string, double>());
            CheckAtSamples(placed, function.SeriesFault);
            return placed;
        }

        public Placed? WeightFormula()
        {
            // A list, a mapping or a blank gets the words that any formula's does.
            if (map[Weight] is not TextNode { Text.Length: > 0 } text)
            {
                return In(map[Weight], Weight);
            }

            try
            {
                var placed = new Placed(Formula.ParseWeight(text.Text), text.Place) { Variables = ["alpha", "n", "k"] };
                foreach (Name name in placed.Formula.Mentions)
                {
                    Refuse(placed.PlaceOf(name), Misread(name));
                }

                var weight = new SchemeFormula(placed.Formula, new Dictionary<string, double>());
                Refuse(text.Place, placed.Needs.Any() ? null : weight.WeightFault());
                return placed;
            }
            catch (FormulaException e)
            {
                Refuse(text.Place.Plus(e.Offset), $"in `weight`, {e.Message}");
                return null;
            }
        }

        public Placed[] Shares()
        {
            IReadOnlyList<Node> items = map[Corrections]?.AsList ?? [];
            if (items.Count > SchemeDefinition.MaxCorrections)
            {
                Refuse(
                    items[0].Place,
                    $"there are more `corrections` than the limit of {SchemeDefinition.MaxCorrections}"
                );
                return [];
            }

            return [.. items.Select(item => InAlpha(item, Corrections, TimeScheme.CorrectionFault)).OfType<Placed>()];
        }

        public Placed? InAlpha(Node? node, Key key, Func<double, string?> faultOf)
        {
            if (In(node, key) is not { } placed)
            {
                return null;
            }

            try
            {
                CheckAtSamples(placed, order => faultOf(placed.Formula.Evaluate(_ => order)));
            }
            catch (FormulaException e)
            {
                Refuse(placed.Place.Plus(e.Offset), $"in `{key.Title}`, {e.Message}");
            }

            return placed;
        }

        private static string? Misread(Name name) =>
            name.Typed switch
            {
                "N" => "in `weight`, `N` would be the index n; for the number of steps, add `parameters: {steps: N}`",
                "K" => "in `weight`, `K` would be the index k; write `k`, or give your parameter another name",
                "t" => "in `weight`, `t` needs its level, as in `t(n) - t(k-1)`",
                _ => null,
            };

        private Placed? In(Node? node, Key key, params string[] variables) =>
            Noted(node, read.Formula(node, key.Title)) is { } placed
                ? placed with
                {
                    Variables = ["alpha", .. variables],
                }
                : null;

        private void CheckAtSamples(Placed placed, Func<double, string?> faultAt)
        {
            if (!placed.Needs.Any() && SampleOrders.All(order => faultAt(order) is not null))
            {
                Refuse(placed.Place, faultAt(0.5));
            }
        }

        private void Refuse(Place place, string? cause)
        {
            if (cause is not null)
            {
                read.Faults.Add(place, cause);
                IsSound = false;
            }
        }
    }
}
