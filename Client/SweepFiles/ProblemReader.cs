using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>
/// Reads the values of the `problem` axis. <paramref name="hasValue"/> tells the names that formulas can use.
/// </summary>
internal sealed class ProblemReader(ValueReader read, Func<string, bool> hasValue)
{
    public static readonly string[] Examples = ["example1", "example2"];

    private static readonly Problem Blank = new() { Left = 0, Right = 1 };

    // Each name with the problem that it stands for; null for the examples.
    private readonly Dictionary<string, Identity?> _named = Examples.ToDictionary(name => name, _ => (Identity?)null);

    /// <summary>In the place of a problem that is missing or cannot be read.</summary>
    public static ProblemChoice StandIn(Place place) => BuiltIn("", Blank, place);

    /// <summary>
    /// With <paramref name="byName"/>, as in an exclusion, a problem read earlier may be given by its name.
    /// </summary>
    public ProblemChoice? Read(Node node, bool byName)
    {
        if (byName && node is TextNode { Text: var known } && _named.ContainsKey(known))
        {
            return BuiltIn(known, Blank, node.Place);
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
            ProblemText.Of(problem),
            [
                .. problem.Formulas.Select(formula => new Placed(formula, place, Typed: false)
                {
                    Variables = ["x", "t"],
                }),
            ],
            place
        );

    private ProblemChoice Own(MapNode map)
    {
        read.OnlyKeys(map, "a problem", ProblemKeys.All);
        Extent[] domain = Domain(map);
        Placed finalTime = read.Formula(map[ProblemKeys.FinalTime], "T") ?? Placed.Number(1, map.Place);
        var data = new DataReader(read, domain.Length);
        (Placed Order, Placed? Weight)[] terms = Derivatives(map[ProblemKeys.Derivatives], data);
        Formula?[] velocity = Velocity(map[ProblemKeys.Velocity], data);
        Formula? Read(Key key, Func<Node?, string, Formula?> reader) => reader(map[key], key.Title);

        Problem problem = Blank with
        {
            Derivatives = terms is []
                ? null
                : [.. terms.Select(t => new Derivative(t.Order.Formula, t.Weight?.Formula))],
            Diffusivity = Read(ProblemKeys.Diffusivity, data.InSpaceAndTime) ?? Blank.Diffusivity,
            VelocityX = velocity.ElementAtOrDefault(0),
            VelocityY = velocity.ElementAtOrDefault(1),
            Reaction = Read(ProblemKeys.Reaction, data.InSpaceAndTime) ?? Blank.Reaction,
            Nonlinear = Read(ProblemKeys.Nonlinear, data.InSolution),
            Exact = Read(ProblemKeys.Exact, data.Evolving),
            Source = Read(ProblemKeys.Source, data.Evolving),
            Initial = Read(ProblemKeys.Initial, data.InSpaceAndTime),
        };
        var text = ProblemText.Of(new BoundaryReader(read, data, hasValue).Apply(map[ProblemKeys.Boundary], problem));

        string ends = string.Join(' ', domain.Select(extent => $"{extent.Low.Formula} {extent.High.Formula}"));
        string name = NameOf(new(text, ends, finalTime.Formula), read.Text(map[ProblemKeys.Name], "name"));
        return new(name, domain, finalTime, text, [.. data.Formulas], map.Place)
        {
            Orders = [.. terms.Select(term => term.Order)],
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

    private Formula?[] Velocity(Node? node, DataReader data)
    {
        // A plain 0 is at rest in any dimension.
        if (node is null or TextNode { Text: "0" })
        {
            return [];
        }

        if (node.AsList.Count != data.Dimension)
        {
            read.Faults.Add(
                node.Place,
                data.Dimension == 1
                    ? "on an interval, `velocity` is one formula, such as `1 - x`"
                    : "on a rectangle, `velocity` takes two formulas, in x and in y, such as `[y, -x]`"
            );
            return [];
        }

        return [.. node.AsList.Select(component => data.InSpaceAndTime(component, "velocity"))];
    }

    // One term past the limit is enough for the problem to be refused.
    private (Placed Order, Placed? Weight)[] Derivatives(Node? node, DataReader data) =>
        [.. read.Items(node, "derivatives").Take(Limits.MaxDerivatives + 1).Select(item => Term(item, data))];

    private (Placed Order, Placed? Weight) Term(Node item, DataReader data)
    {
        MapNode? map = read.Map(item, "each item of `derivatives`", "{order: 0.5, weight: 2}");
        int before = read.Faults.Count;
        read.OnlyKeys(map, "a derivative", [ProblemKeys.Order, ProblemKeys.Weight]);
        if (map is not null && map[ProblemKeys.Order] is null && read.Faults.Count == before)
        {
            read.Faults.Add(map.Place, "the derivative has no `order`; add one, such as `order: alpha`");
        }

        Placed order = data.InTime(map?[ProblemKeys.Order], "order") ?? Placed.Number(0.5, item.Place);
        return (order, data.InTime(map?[ProblemKeys.Weight], "weight"));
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
