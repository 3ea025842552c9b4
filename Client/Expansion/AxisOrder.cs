using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Expansion;

/// <summary>Completes a case with defaults, checks the names in its formulas, and puts each axis after those that it is computed from.</summary>
internal sealed class AxisOrder
{
    private readonly Dictionary<string, Axis> _axes;
    private readonly Faults _faults;
    private readonly List<string> _path = [];
    private readonly HashSet<string> _done = [];
    private readonly SweepDefinition _sweep;

    public AxisOrder(SweepDefinition sweep, Case source, IReadOnlyDictionary<string, Axis> defaults, Faults faults)
    {
        (_sweep, _faults, _axes) = (sweep, faults, new(source.Axes));
        foreach ((string name, Axis axis) in defaults)
        {
            if (_axes.TryAdd(name, axis) && name is "problem" or "alpha" or "n")
            {
                faults.Add(
                    source.Place,
                    $"`{axis.Title}` is required; add it, such as `{axis.Title}: {name switch { "problem" => "example1", "alpha" => "0.5", _ => "[64, 128]" }}`"
                );
            }
        }

        // A fixed order, whatever the file's: the refined axes last, so that a series' rows stand together.
        string[] order =
        [
            "alpha",
            "sigma",
            "gamma",
            .. sweep.Parameters.Select(key => Spelling.Fold(key.Text)),
            "t0",
            "seed",
            "m",
            "n",
        ];
        foreach (string name in order.Where(_axes.ContainsKey).Append("T"))
        {
            Visit(name);
        }

        foreach ((string name, Place place) in _axes["problem"].Needs.Concat(_axes["mesh"].Needs))
        {
            IsSound &= Check(name, place);
        }

        Ordered.InsertRange(0, [_axes["problem"], _axes["scheme"], _axes["mesh"]]);
    }

    public List<Axis> Ordered { get; } = [];

    /// <summary>Whether every formula can be evaluated.</summary>
    public bool IsSound { get; private set; } = true;

    /// <summary>The axes that a name stands on directly: itself, or those behind `gamma_opt` and `T`.</summary>
    public IEnumerable<string> Behind(string name) =>
        name switch
        {
            "gamma_opt" => ["scheme", "alpha", "sigma"],
            "T" =>
            [
                "problem",
                .. _axes["problem"]
                    .Choices.Cast<ProblemChoice>()
                    .SelectMany(p => p.FinalTime.Formula.Names.Select(n => n.Text)),
            ],
            _ => [name],
        };

    /// <summary>These names and all that they are computed from, not looking behind those in <paramref name="ends"/>.</summary>
    public HashSet<string> Closure(IEnumerable<string> names, params string[] ends)
    {
        HashSet<string> found = [.. ends];
        var open = new Stack<string>(names);
        while (open.TryPop(out string? name))
        {
            foreach (string next in found.Add(name) ? Sources(name) : [])
            {
                open.Push(next);
            }
        }

        return found;
    }

    /// <summary>Whether a name in a formula has a value in this case; if not, says why.</summary>
    public bool Check(string name, Place place)
    {
        if (
            name == "T"
            || (
                name is not ("problem" or "scheme" or "mesh") && _axes.ContainsKey(name == "gamma_opt" ? "sigma" : name)
            )
        )
        {
            return true;
        }

        _faults.Add(
            place,
            name switch
            {
                "sigma" or "gamma_opt" =>
                    "this needs `sigma`, the solution's regularity, which is not given; add it, such as `sigma: 0.5`",
                "x" or "t" =>
                    $"`{name}` has no value here; only a problem's data may depend on x and t (a mesh map is written in `s`)",
                _ when _sweep.Parameters.Any(key => Spelling.Fold(key.Text) == name) =>
                    $"the parameter `{name}` has no value in one of the cases; give it one under `parameters`",
                _ when Functions.Find(name) is not null => $"`{name}` is a function; write `{name}(…)`",
                _ => $"{Faults.Quote(name)} is not an axis or a parameter: "
                    + Spelling.Suggest(
                        name,
                        [
                            "alpha",
                            "sigma",
                            "gamma",
                            "gamma_opt",
                            "N",
                            "M",
                            "T",
                            "T0",
                            "seed",
                            "pi",
                            .. _sweep.Parameters.Select(key => key.Text),
                        ]
                    ),
            }
        );
        return false;
    }

    private IEnumerable<string> Sources(string name) =>
        name is "gamma_opt" or "T" ? Behind(name)
        : name is "problem" or "mesh" ? []
        : _axes.GetValueOrDefault(name)?.Needs.Select(need => need.Name) ?? [];

    private void Visit(string name)
    {
        Axis? axis = _axes.GetValueOrDefault(name);
        if (_path.IndexOf(name) is >= 0 and var start)
        {
            IEnumerable<string> circle = _path
                .Skip(start)
                .Append(name)
                .Select(step => _axes.GetValueOrDefault(step)?.Title ?? step);
            Place place = _path
                .Skip(start)
                .Select(_axes.GetValueOrDefault)
                .FirstOrDefault(a => a is { Given: true })
                ?.Place
                ?? _axes["problem"].Place;
            _faults.Add(
                place,
                $"these depend on each other in a circle: {string.Join(" → ", circle)}; give one of them a number"
            );
            IsSound = false;
        }
        else if (name is not ("problem" or "scheme" or "mesh") && _done.Add(name))
        {
            foreach ((string need, Place place) in axis?.Needs ?? [])
            {
                IsSound &= Check(need, place);
            }

            _path.Add(name);
            foreach (string source in Sources(name))
            {
                Visit(source);
            }

            _path.RemoveAt(_path.Count - 1);
            Ordered.AddRange(axis is null ? [] : [axis]);
        }
    }
}
