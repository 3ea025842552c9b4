using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads the formulas of one problem, each as a function of the variables that it may have.</summary>
internal sealed class DataReader(ValueReader read, int dimension)
{
    private readonly string[] _place = dimension == 1 ? ["x"] : ["x", "y"];
    private readonly string[] _state = dimension == 1 ? ["u", "u_x"] : ["u", "u_x", "u_y"];

    public int Dimension => dimension;

    /// <summary>Those read so far.</summary>
    public List<Placed> Formulas { get; } = [];

    public Placed? InTime(Node? node, string key) => Read(node, key, ["t"]);

    public Formula? InSpaceAndTime(Node? node, string key) => Read(node, key, [.. _place, "t"])?.Formula;

    public Formula? InSolution(Node? node, string key) => Read(node, key, [.. _state, .. _place, "t"])?.Formula;

    /// <summary>Data that mostly vary in time. Typed in capitals throughout, they would silently not.</summary>
    public Formula? Evolving(Node? node, string key)
    {
        Placed? data = Read(node, key, [.. _place, "t"]);
        if (data?.Formula.Uses("t") == false && data.Formula.Names.FirstOrDefault(n => n.Text == "T") is { } capital)
        {
            read.Faults.Add(
                data.PlaceOf(capital),
                $"`{key}` has `T`, the final time, and no `t`; write `t` for the time, or add `+ 0*t` if `T` is meant"
            );
        }

        return data?.Formula;
    }

    private Placed? Read(Node? node, string key, string[] variables)
    {
        if (read.Formula(node, key) is not { } formula)
        {
            return null;
        }

        WarnOfMisreadNames(formula, key);
        Formulas.Add(formula with { Variables = variables });
        return Formulas[^1];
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
