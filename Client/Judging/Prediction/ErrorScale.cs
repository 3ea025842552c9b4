using Subdiffusion.Client.Expansion;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Judging;

/// <summary>The finest error of a series, against which a finding in the formulas is weighed.</summary>
/// <param name="Point">The finest point that was solved.</param>
/// <param name="Norm">The norm that is judged.</param>
/// <param name="Problem">What its formulas say.</param>
/// <param name="Error">Its absolute error in that norm; 0 if nothing was solved.</param>
/// <param name="SolutionSize">The largest |u|.</param>
internal sealed record ErrorScale(Point Point, Norm Norm, Examination Problem, double Error, double SolutionSize)
{
    /// <summary>Whether it is large enough to move an order, or beside an exact solution whose errors it may have blown up.</summary>
    public bool Shows(Effect effect)
    {
        // A jump has a slope of 1/h over a width h. Anything else is taken to be as smooth as the lowest mode.
        double steepness = effect.IsJump ? Math.Sqrt(Point.Spec.SpaceFamily.InverseConstant(Point.M)) : Math.PI;
        double size = effect.On(SolutionSize);
        return !(InNorm(size, steepness) <= Effect.Noticeable * Error)
            || (Problem.ExactSize > 0 && size > Effect.Noticeable * Problem.ExactSize);
    }

    /// <summary>The norm of a function of this size, whose slope is so many times its size over the domain's length.</summary>
    public double InNorm(double size, double steepness)
    {
        Region region = Problem.Region;
        double l2 = size * Math.Sqrt(region.Measure);
        double h1 = l2 * steepness / region.Space.Min(side => side.Length);
        return Norm switch
        {
            Norm.Max => size,
            Norm.L2 => l2,
            Norm.H1 => h1,
            _ => h1 * Math.Sqrt(region.SizeOf(Problem.Equation.Diffusivity)),
        };
    }
}
