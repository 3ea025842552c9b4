using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Checks;

/// <summary>Looks for a jump in x. Symbolic derivatives do not see one, so a source derived across it belongs to another problem.</summary>
internal static class JumpCheck
{
    private const int Cells = 1009,
        Halvings = 30;

    /// <summary>A place where the formula jumps at time t, or null.</summary>
    public static double? Find(Expr formula, double left, double right, double t)
    {
        if (!MayJump(formula, new(ReferenceEqualityComparer.Instance)))
        {
            return null;
        }

        var f = new Tape(formula);
        double h = (right - left) / Cells;
        double[] x = [.. Enumerable.Range(0, Cells).Select(i => left + (i + 0.5) * h)];
        double size = x.Select(at => Math.Abs(f.At(at, t))).Where(double.IsFinite).DefaultIfEmpty().Max();
        foreach ((double from, double to) in x.Zip(x.Skip(1)))
        {
            // Halve toward the larger change: a slope's share shrinks with the cell, and a jump's does not.
            (double a, double b) = (from, to);
            for (int i = 0; i < Halvings && Change(a, b) > 1e-4 * size; i++)
            {
                (a, b) = Change(a, (a + b) / 2) >= Change((a + b) / 2, b) ? (a, (a + b) / 2) : ((a + b) / 2, b);
            }

            if (Change(a, b) > 1e-4 * size)
            {
                return (a + b) / 2;
            }
        }

        return null;

        double Change(double a, double b) => Math.Abs(f.At(b, t) - f.At(a, t));
    }

    // The derivatives of abs, min and max are written with sign.
    private static bool MayJump(Expr e, HashSet<Expr> seen) =>
        e is Call { HasSpace: true } call
        && seen.Add(call)
        && (
            call.Function.Name is "sign" or "floor" or "ceil" or "round"
            || Array.Exists(call.Arguments, argument => MayJump(argument, seen))
        );
}
