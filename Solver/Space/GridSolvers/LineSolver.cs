using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// A direct solver on an interval. Where its elimination may lose digits, refinement brings them back.
/// </summary>
internal abstract class LineSolver(Grid grid) : ILinearSolver
{
    private const int MostPasses = 12;

    // A correction that has stopped falling at this share of the solution is the residual's own rounding.
    private const double RoundingFloor = 1e-10;

    private (GridOperator? Operator, int Revision) _assembled;
    private double _factoredShift;
    private bool _keepsDigits;

    public string Failure => "has no finite solution: its matrix is singular";

    private double[] Correction => field ??= new double[grid.Count];

    public bool Solve(GridOperator a, double shift, double[] right, double[] x, double tolerance)
    {
        if ((a, a.Revision) != _assembled)
        {
            Assemble(a);
            _assembled = (a, a.Revision);
            _factoredShift = double.NaN;
        }

        if (shift != _factoredShift)
        {
            _keepsDigits = Factor(shift);
            _factoredShift = shift;
        }

        bool keepsDigits = _keepsDigits;
        right.CopyTo(x, 0);
        Substitute(x);
        for (int pass = 0; pass < MostPasses && Vectors.FirstNotFinite(x) < 0; pass++)
        {
            if (keepsDigits)
            {
                return true;
            }

            a.Apply(shift, x, Correction);
            Vectors.Difference(Correction, 1, right, Correction);
            Substitute(Correction);
            Vectors.AddScaled(x, 1, Correction);
            keepsDigits = Vectors.MaxAbs(Correction) <= Math.Max(tolerance, RoundingFloor) * Vectors.MaxAbs(x);
        }

        return false;
    }

    /// <summary>Takes in the coefficients of A.</summary>
    protected abstract void Assemble(GridOperator a);

    /// <summary>Factors shift + A. Returns whether the factors are sure to keep the digits without refinement.</summary>
    protected abstract bool Factor(double shift);

    /// <summary>Overwrites a right-hand side with its solution.</summary>
    protected abstract void Substitute(double[] x);
}
