using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads the values of the `problem` axis.</summary>
internal sealed class ProblemReader(ValueReader read)
{
    public static readonly string[] Keys =
    [
        "name",
        "domain",
        "T",
        "diffusivity",
        "reaction",
        "exact",
        "source",
        "initial",
        "boundary",
    ];

    private readonly Dictionary<string, string> _named = new() { ["example1"] = "", ["example2"] = "" };

    /// <summary>A built-in problem is the same formulas as a user would type.</summary>
    public static ProblemChoice BuiltIn(string name, Problem problem, Place place) =>
        new(
            name,
            At(problem.Left, place),
            At(problem.Right, place),
            At(1, place),
            ProblemText.Of(problem),
            [.. problem.Formulas.Select(f => new Placed(f, place, Typed: false))],
            place
        );

    /// <summary>With <paramref name="byName"/>, as in an exclusion, the name of a problem read earlier stands for it.</summary>
    public ProblemChoice? Read(Node node, bool byName)
    {
        if (byName && node is TextNode { Text: var known } && _named.ContainsKey(known))
        {
            return BuiltIn(known, new Problem { Left = 0, Right = 1 }, node.Place);
        }

        if (node is not MapNode map)
        {
            return read.Word(node, "problem", "example1", "example2") is { } example
                ? BuiltIn(example, example == "example1" ? Problem.Example1 : Problem.Example2, node.Place)
                : null;
        }

        read.OnlyKeys(map, "a problem", Keys);
        (Placed? left, Placed? right) = Pair(map["domain"], "domain", "[0, pi]");
        (Placed? leftValue, Placed? rightValue) = Pair(
            map["boundary"] is TextNode both ? new ListNode([both, both], both.Place) : map["boundary"],
            "boundary",
            "[0, t]"
        );
        Placed? finalTime = read.Formula(map["t"], "T"),
            exact = Data("exact"),
            source = Data("source"),
            initial = Data("initial");
        Placed? diffusivity = Coefficient("diffusivity"),
            reaction = Coefficient("reaction");
        if (map["domain"] is null)
        {
            read.Faults.Add(map.Place, "the problem has no `domain`; add one, such as `domain: [0, pi]`");
        }

        var defaults = new Problem { Left = 0, Right = 1 };
        ProblemText text = ProblemText.Of(
            defaults with
            {
                Diffusivity = diffusivity?.Formula ?? defaults.Diffusivity,
                Reaction = reaction?.Formula ?? defaults.Reaction,
                Exact = exact?.Formula,
                Source = source?.Formula,
                Initial = initial?.Formula,
                LeftValue = leftValue?.Formula,
                RightValue = rightValue?.Formula,
            }
        );
        if (left is null || right is null)
        {
            (left, right) = (At(0, map.Place), At(1, map.Place));
        }

        finalTime ??= At(1, map.Place);
        string identity = $"{text} {left.Formula} {right.Formula} {finalTime.Formula}";
        string name = NameOf(identity, read.Text(map["name"], "name"));
        return new(
            name,
            left,
            right,
            finalTime,
            text,
            [.. new[] { diffusivity, reaction, exact, source, initial, leftValue, rightValue }.OfType<Placed>()],
            map.Place
        );

        Placed? Data(string key)
        {
            // A formula typed in capitals throughout would otherwise be constant in time, without a word.
            Placed? formula = read.Formula(map[key], key);
            if (
                key != "initial"
                && formula?.Formula.Uses("t") == false
                && formula.Formula.Names.FirstOrDefault(n => n.Text == "T") is { } capital
            )
            {
                read.Faults.Add(
                    formula.PlaceOf(capital),
                    $"`{key}` has `T`, the final time, and no `t`; write `t` for the time, or add `+ 0*t` if `T` is meant"
                );
            }

            return formula;
        }

        Placed? Coefficient(string key)
        {
            Placed? formula = read.Formula(map[key], key);
            if (formula?.Formula.Names.FirstOrDefault(n => n.Text == "t") is { } time)
            {
                read.Faults.Add(
                    formula.PlaceOf(time),
                    $"the {key} depends on t, but the schemes and their theory hold only for coefficients of x; write it in x alone"
                );
            }

            return formula;
        }
    }

    /// <summary>Results tell problems apart by name, so two different ones never share it.</summary>
    private string NameOf(string identity, TextNode? given)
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
                $"{Faults.Quote(name)} names another problem already, or is longer than {SweepReader.MaxLabel} characters; choose another name"
            );
        }

        return name;
    }

    private static Placed At(double value, Place place) => new(Formula.Of(value), place);

    private (Placed?, Placed?) Pair(Node? node, string key, string example)
    {
        if (node is ListNode { Items: [var left, var right] })
        {
            return (read.Formula(left, key), read.Formula(right, key));
        }

        if (node is not null)
        {
            read.Faults.Add(node.Place, $"`{key}` takes two values, left and right, such as `{example}`");
        }

        return default;
    }
}
