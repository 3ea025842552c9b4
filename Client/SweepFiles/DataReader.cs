using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads the formulas of one problem, each as a function of the variables that it may have.</summary>
internal sealed class DataReader(ValueReader read, int dimension)
{
    public int Dimension => dimension;

    /// <summary>Those read so far.</summary>
    public List<Placed> Formulas { get; } = [];

    /// <summary>The problem with what a file says of one datum.</summary>
    public Problem Apply(Datum datum, Node? node, Problem problem) =>
        node is null
            ? problem
            : datum.Set(
                problem,
                datum.Shape switch
                {
                    DatumShape.PerDirection => [Components(datum, node)],

                    DatumShape.Tensor => [Tensor(datum, node)],

                    // One term past the limit is enough for the problem to be refused.
                    DatumShape.TermList =>
                    [
                        .. read.Items(node, datum.Key)
                            .Take(Limits.MaxDerivatives + 1)
                            .Select(item => Term(datum, item)),
                    ],
                    _ =>
                    [
                        [Read(node, datum.Key, datum.Parts[0].Variables, datum.Evolves)],
                    ],
                }
            );

    /// <summary>A formula in some of these variables. One that <paramref name="evolves"/> is expected to vary in t.</summary>
    public Formula? Read(Node? node, string key, Variables variables = Data.SpaceAndTime, bool evolves = false)
    {
        if (read.Formula(node, key) is not { } data)
        {
            return null;
        }

        // Typed in capitals throughout, it would silently be constant in time.
        if (evolves && !data.Formula.Uses("t") && data.Formula.Names.FirstOrDefault(n => n.Text == "T") is { } capital)
        {
            read.Faults.Add(
                data.PlaceOf(capital),
                $"`{key}` has `T`, the final time, and no `t`; write `t` for the time, or add `+ 0*t` if `T` is meant"
            );
        }

        WarnOfMisreadNames(data, key);
        Name[] names =
            dimension == 1 ? [Expr.X, Expr.T, Expr.U, Expr.Ux] : [Expr.X, Expr.Y, Expr.T, Expr.U, Expr.Ux, Expr.Uy];
        IEnumerable<string> order = variables.HasFlag(Variables.S) ? ["s"] : [];
        IEnumerable<string> noise = key == Data.Initial.Key ? [Noise.Symbol] : [];
        if (noise.Any(data.Formula.Uses))
        {
            Formulas.Add(new(Formula.Parse(Axes.Seed.Name), data.Place, Typed: false));
        }

        Formulas.Add(
            data with
            {
                Variables = [.. names.Where(name => name.Has(variables)).Select(name => name.Text), .. order, .. noise],
            }
        );
        return data.Formula;
    }

    private Formula?[] Components(Datum datum, Node node)
    {
        // A plain 0 is at rest in any dimension.
        if (node is TextNode { Text: "0" })
        {
            return [null, null];
        }

        if (node.AsList.Count != dimension)
        {
            read.Faults.Add(
                node.Place,
                dimension == 1
                    ? $"on an interval, `{datum.Key}` is one formula, such as `1 - x`"
                    : $"on a rectangle, `{datum.Key}` takes two formulas, in x and in y, such as `{datum.Example}`"
            );
            return [null, null];
        }

        return [.. datum.Parts.Select((part, i) => Read(node.AsList.ElementAtOrDefault(i), datum.Key, part.Variables))];
    }

    private Formula?[] Tensor(Datum datum, Node node)
    {
        switch (node.AsList)
        {
            case [ListNode { Items: [var a, var b] }, ListNode { Items: [var below, var c] }] when dimension == 2:
                Formula? mixed = Read(b, datum.Key);
                if (read.Formula(below, datum.Key)?.Formula is { } other && mixed is not null && !other.Equals(mixed))
                {
                    read.Faults.Add(below.Place, $"`{datum.Key}` must be symmetric; write `{mixed}` here too");
                }

                return [Read(a, datum.Key), Read(c, datum.Key), mixed is { Root.IsZero: true } ? null : mixed];
            case [TextNode inX, TextNode inY] when dimension == 2:
                return [Read(inX, datum.Key), Read(inY, datum.Key), null];
            case [_, _, ..] when dimension == 2:
                read.Faults.Add(
                    node.Place,
                    $"`{datum.Key}` is one formula, one for each direction, or `[[a, b], [b, c]]`; to try several, write it with one of your `parameters`"
                );
                return [null, null, null];
            default:
                return [Read(node, datum.Key), null, null];
        }
    }

    private Formula?[] Term(Datum datum, Node item)
    {
        MapNode? map = read.Map(item, $"each item of `{datum.Key}`", datum.Example!);
        Key[] keys = ProblemKeys.OfTerm(datum);
        string noun = datum.Key.TrimEnd('s');
        int before = read.Faults.Count;
        read.OnlyKeys(map, $"a {noun}", keys);
        string[] given = [.. keys.Select(key => key.Title).Where(key => map?[key] is not null)];
        string[] form = datum.Forms.MaxBy(one => one.Intersect(given).Count())!;
        if (given.Except(form).FirstOrDefault() is { } stray)
        {
            read.Faults.Add(
                map![stray]!.Place,
                $"`{stray}` does not go with `{form[0]}`; a {noun} has "
                    + string.Join(", or ", datum.Forms.Select(one => $"`{string.Join("`, `", one)}`"))
            );
        }
        else if (
            map is not null
            && form[..^1].Except(given).FirstOrDefault() is { } missing
            && read.Faults.Count == before
        )
        {
            read.Faults.Add(
                map.Place,
                $"the {noun} has no `{missing}`; add one, such as `{missing}: {(missing == "from" ? "0" : "alpha")}`"
            );
        }

        return
        [
            .. keys.Zip(datum.Parts, (key, part) =>
                form.Contains(key.Title)
                    ? Read(map?[key], key.Title, part.Variables) ?? (key.Title == form[^1] ? null : StandIn())
                    : null
            ),
        ];

        // So that the rest of the file is still checked.
        Formula StandIn()
        {
            Formulas.Add(Placed.Number(0.5, item.Place));
            return Formulas[^1].Formula;
        }
    }

    private void WarnOfMisreadNames(Placed formula, string key)
    {
        foreach (Name name in formula.Formula.Mentions.DistinctBy(name => name.Typed))
        {
            if (Misreading(name) is { } meaning)
            {
                read.Faults.Warn(
                    formula.PlaceOf(name),
                    $"in `{key}`, `{name.Typed}` is read as {meaning}. Write `{Meant(name)}` if that is meant; "
                        + "for a number of your own, choose another name under `parameters`"
                );
            }
        }
    }

    // Letter case does not matter, so a mode number n or a modulus E has a value that its writer never gave it.
    private static string? Misreading(Name name) =>
        name.Typed switch
        {
            "n" => "N, the number of steps, so that each N solves another problem",
            "m" => "M, the size of the grid, so that each M solves another problem",
            "t0" => "T0, where the graded part of a mesh ends",
            "E" => "Euler's number, 2.718…",
            _ => null,
        };

    private static string Meant(Name name) =>
        Axes.All.FirstOrDefault(axis => axis.Name == name.Text)?.Title ?? name.Text;
}
