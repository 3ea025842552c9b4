using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The parameters that a sweep file declares, at its top or in its cases.</summary>
internal sealed class ParameterList(ValueReader read)
{
    public const int MaxParameters = 64;
    private const int LongestName = 40;

    // This list never grows: a file may have given any other name to a parameter before that name became a key.
    private static readonly string[] Reserved =
    [
        .. "x t pi e gamma_opt label name parameters cases exclude".Split(' '),
        .. "norm measure refine history diagnostics keep".Split(' '),
        .. "problem scheme mesh alpha sigma gamma t0 seed m n".Split(' '),
    ];

    private readonly Dictionary<string, Parameter> _byName = [];

    /// <summary>In the order of their names.</summary>
    public Parameter[] All => [.. _byName.Values.OrderBy(parameter => parameter.Axis.Name, StringComparer.Ordinal)];

    public IEnumerable<string> Titles => _byName.Values.Select(parameter => parameter.Axis.Title);

    public NumberAxis? Find(string name) => _byName.GetValueOrDefault(name)?.Axis;

    /// <summary>Whether a formula can name this.</summary>
    public bool HasValue(string typed) =>
        Spelling.Fold(typed) is var name && (Reserved.Contains(name) || _byName.ContainsKey(name));

    public void Declare(Node? parameters)
    {
        foreach ((string name, TextNode key, _) in read.Map(parameters, "`parameters`", "{k: [1, 2]}")?.Entries ?? [])
        {
            if (Objection(name) is { } objection)
            {
                read.Faults.Add(key.Place, $"{Faults.Quote(key.Text)} cannot name a parameter: {objection}");
                continue;
            }

            _byName.TryAdd(name, new(Axes.Parameter(key.Text), key.Place));
            if (_byName.Count > MaxParameters)
            {
                throw read.Faults.Fatal(
                    key.Place,
                    $"there are more than the limit of {MaxParameters} parameters; "
                        + "write the fixed ones into the formulas"
                );
            }
        }
    }

    private static string? Objection(string name)
    {
        if (Reserved.Contains(name))
        {
            return "it has a meaning already; choose another name";
        }

        bool wellFormed =
            name.Length is > 0 and <= LongestName
            && !char.IsDigit(name[0])
            && name.All(c => char.IsLetterOrDigit(c) || c == '_');
        return wellFormed ? null : $"use up to {LongestName} letters, digits and `_`, starting with a letter";
    }
}
