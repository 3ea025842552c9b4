using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>
/// Reads the values of the `problem` axis. <paramref name="hasValue"/> tells the names that formulas can use.
/// </summary>
internal sealed class ProblemReader(ValueReader read, MeshReader meshes, Func<string, bool> hasValue)
{
    public static readonly string[] Examples = ["example1", "example2"];

    // Each name with the problem that it stands for; null for the examples.
    private readonly Dictionary<string, Identity?> _named = Examples.ToDictionary(name => name, _ => (Identity?)null);

    /// <summary>In the place of a problem that is missing or cannot be read.</summary>
    public static ProblemChoice StandIn(Place place) => BuiltIn("", ProblemText.Blank, place);

    /// <summary>
    /// With <paramref name="byName"/>, as in an exclusion, a problem read earlier may be given by its name.
    /// </summary>
    public ProblemChoice? Read(Node node, bool byName)
    {
        if (byName && node is TextNode { Text: var known } && _named.ContainsKey(known))
        {
            return BuiltIn(known, ProblemText.Blank, node.Place);
        }

        if (node is MapNode map)
        {
            return Own(map);
        }

        return read.Word(node, "problem", Examples) is { } example
            ? BuiltIn(example, example == Examples[0] ? Problem.Example1 : Problem.Example2, node.Place)
            : null;
    }

    /// <summary>A built-in problem is the same formulas as a user would type.</summary>
    private static ProblemChoice BuiltIn(string name, Problem problem, Place place) =>
        new(
            name,
            [new(Placed.Number(problem.Left, place), Placed.Number(problem.Right, place))],
            Placed.Number(1, place),
            new(problem),
            [
                .. Data
                    .All.SelectMany(datum => datum.In(problem))
                    .Select(one => new Placed(one.Formula, place, Typed: false) { Variables = ["x", "t"] }),
            ],
            place
        );

    private static Extent[] Around(Triangulation mesh, Place place)
    {
        (Vertex low, Vertex high) = mesh.Bounds;
        return
        [
            new(Placed.Number(low.X, place), Placed.Number(high.X, place)),
            new(Placed.Number(low.Y, place), Placed.Number(high.Y, place)),
        ];
    }

    private ProblemChoice Own(MapNode map)
    {
        read.OnlyKeys(map, "a problem", ProblemKeys.All);
        MapNode? triangles = map[ProblemKeys.Domain] as MapNode;
        Triangulation? mesh = triangles is null ? null : meshes.Read(triangles);
        Extent[] domain = triangles is null ? Domain(map) : Around(mesh ?? MeshReader.StandIn, triangles.Place);
        Placed finalTime = read.Formula(map[ProblemKeys.FinalTime], "T") ?? Placed.Number(1, map.Place);
        var data = new DataReader(read, domain.Length);
        Problem problem = Data.All.Aggregate(ProblemText.Blank, (partly, datum) =>
            data.Apply(datum, map[datum.Key], partly)
        );
        var boundary = new BoundaryReader(read, data, hasValue);
        var text = new ProblemText(
            triangles is null
                ? boundary.Apply(map[ProblemKeys.Boundary], problem)
                : problem with
                {
                    Polygon = boundary.On(mesh, map[ProblemKeys.Boundary]),
                }
        );

        string ends = string.Join(' ', domain.Select(extent => $"{extent.Low.Formula} {extent.High.Formula}"));
        string name = NameOf(new(text, ends, finalTime.Formula), read.Text(map[ProblemKeys.Name], "name"));
        return new(name, domain, finalTime, text, [.. data.Formulas], map.Place)
        {
            Places = map.Entries.ToDictionary(entry => entry.Name, entry => entry.Value.Place),
            Orders =
            [
                .. (problem.Derivatives ?? []).Select(term =>
                    data.Formulas.First(one => ReferenceEquals(one.Formula, term.Order))
                ),
            ],
        };
    }

    private Extent[] Domain(MapNode problem)
    {
        var unit = new Extent(Placed.Number(0, problem.Place), Placed.Number(1, problem.Place));
        if (problem[ProblemKeys.Domain] is not { } domain)
        {
            read.Faults.Add(problem.Place, "the problem has no `domain`; add one, such as `domain: [0, pi]`");
            return [unit];
        }

        IReadOnlyList<Node> directions = domain.AsList.Any(item => item is ListNode) ? domain.AsList : [domain];
        if (directions.Count > 2)
        {
            read.Faults.Add(domain.Place, "`domain` is an interval or a rectangle; there is no third direction");
        }

        return [.. directions.Take(2).Select(direction => Ends(direction) ?? unit)];
    }

    private Extent? Ends(Node node)
    {
        if (node is not ListNode { Items: [var first, var second] })
        {
            read.Faults.Add(
                node.Place,
                "`domain` takes two values, left and right, such as `[0, pi]`, or two such pairs for a rectangle"
            );
            return null;
        }

        Placed? low = read.Formula(first, "domain");
        Placed? high = read.Formula(second, "domain");
        return low is null || high is null ? null : new(low, high);
    }

    /// <summary>Results tell problems apart by name, so two different ones never share it.</summary>
    private string NameOf(Identity identity, TextNode? given)
    {
        string name = given?.Text
            ?? Enumerable
                .Range(1, int.MaxValue)
                .Select(i => i == 1 ? "custom" : $"custom{i}")
                .First(free => _named.GetValueOrDefault(free, identity) == identity);
        bool taken = !_named.TryAdd(name, identity) && _named[name] != identity;
        if (given is not null && (taken || name.Length > SweepReader.MaxLabel))
        {
            read.Faults.Add(
                given.Place,
                $"{Faults.Quote(name)} names another problem already, or is longer than {SweepReader.MaxLabel} "
                    + "characters; choose another name"
            );
        }

        return name;
    }

    private sealed record Identity(ProblemText Text, string Domain, Formula FinalTime);
}
