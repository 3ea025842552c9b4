using System.Globalization;
using System.Text.Json;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Grains.Programs;

/// <summary>
/// What a program is told of its point: numbers, and words from our own lists. No value is text from a sweep file.
/// </summary>
internal sealed class ProgramPoint(SolveSpec spec)
{
    /// <summary>The placeholder of the file that <see cref="Write"/> writes.</summary>
    public const string FileName = "point";

    private const int BytesPerWrite = 1 << 16;

    private readonly ProgramCall _call = spec.Program!;

    public IEnumerable<string> Names => _call.Values.Keys.Concat(Words().Select(word => word.Name));

    /// <summary>As sweep files spell it.</summary>
    public static string NameOf(Norm norm) => norm.ToString().ToLowerInvariant();

    /// <summary>Whether a work item's call is one that a sweep file could have given.</summary>
    public static bool IsSound(ProgramCall call) =>
        Enum.IsDefined(call.Norm)
        && call.Values.All(pair =>
            double.IsFinite(pair.Value) && pair.Key.All(c => char.IsLetterOrDigit(c) || c == '_')
        );

    /// <summary>
    /// The text for <c>{name}</c>; null if the point has no such value. A parameter goes before a word.
    /// </summary>
    public string? Find(string name) =>
        NumberOf(name) is { } number ? Text(number) : Words().FirstOrDefault(word => Same(word.Name, name)).Value;

    /// <summary>One JSON object with every value, and with the mesh's levels as <c>t</c>.</summary>
    public void Write(Stream file, TimeMesh mesh)
    {
        using var json = new Utf8JsonWriter(file);
        json.WriteStartObject();
        foreach ((string name, double number) in _call.Values)
        {
            json.WritePropertyName(name);
            json.WriteRawValue(Text(number));
        }

        foreach ((string name, string word) in Words().Where(word => NumberOf(word.Name) is null))
        {
            json.WriteString(name, word);
        }

        json.WriteStartArray("t");
        for (int level = 0; level <= mesh.Steps; level++)
        {
            json.WriteNumberValue(mesh[level]);
            if (json.BytesPending > BytesPerWrite)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static bool Same(string a, string b) => Spelling.Fold(a) == Spelling.Fold(b);

    // The shortest text that reads back exactly. A whole number has no exponent, so that it reads as an integer.
    private static string Text(double number) =>
        number.ToString(double.IsInteger(number) && Math.Abs(number) < 1e18 ? "F0" : "R", CultureInfo.InvariantCulture);

    private double? NumberOf(string name) =>
        _call.Values.TryGetValue(name, out double number)
            ? number
            : _call.Values.Where(pair => Same(pair.Key, name)).Select(pair => (double?)pair.Value).FirstOrDefault();

    private IEnumerable<(string Name, string Value)> Words()
    {
        foreach (WordAxis axis in Axes.All.OfType<WordAxis>())
        {
            bool isUsersOwn = axis == Axes.Scheme && spec.Definition is not null;
            if (!isUsersOwn && axis.InSpec?.Invoke(spec) is { } value)
            {
                yield return (axis.Title, axis.Words[(int)value].Name);
            }
        }

        yield return ("norm", NameOf(_call.Norm));
        yield return ("measure", _call.AtFinalTime ? "final" : "max");
    }
}
