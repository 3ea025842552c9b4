using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// Kopteva's criterion. Where (L_h v, v) ≥ λ‖v‖², the error stays under any E(t) with ‖R‖ ≤ Σ q D^α E + λE.
/// Here E is 1 in the end: it jumps by most of that at t = 0, and by the rest at the switches of the data.
/// </summary>
internal sealed class Barrier
{
    private readonly SampledDerivative[] _terms;
    private readonly double[] _overGammas;
    private readonly List<(double Time, double Height)> _jumps;
    private readonly double _heightOfASwitch;
    private readonly double _finalTime;
    private readonly double _leastEigenvalue;

    public Barrier(Equation equation, SampledDerivative[] terms, int intervals, int switches)
    {
        _terms = terms;
        _overGammas = Array.ConvertAll(terms, term => Elementary.ReciprocalGamma(1 - term.ConstantOrder!.Value));
        _heightOfASwitch = Math.Min(0.1, 0.5 / switches);
        _jumps = [(0, 1 - switches * _heightOfASwitch)];
        _finalTime = equation.Region.Time.To;
        _leastEigenvalue = equation.Region.Space.Sum(along => LeastEigenvalue(equation, along, intervals));
    }

    /// <summary>The time of the latest jump.</summary>
    public double Start => _jumps[^1].Time;

    public void Switch(double t) => _jumps.Add((t, _heightOfASwitch));

    /// <summary>A λ, from the least diffusivity and the greatest reaction. If it is negative, nothing is proved.</summary>
    public double Coercivity((double Diffusivity, double Reaction) extremes) =>
        extremes.Diffusivity * _leastEigenvalue - extremes.Reaction;

    /// <summary>The most that ‖R‖ may be for a tolerance of 1, some way past a level.</summary>
    public double At(double level, double reach, double lambda)
    {
        double derivative = 0;
        double weights = 0;
        for (int i = 0; i < _terms.Length; i++)
        {
            double weight = _terms[i].Weight(level + reach);
            weights += weight;
            foreach ((double time, double height) in _jumps)
            {
                derivative +=
                    weight * height * _overGammas[i] * Math.Pow(level - time + reach, -_terms[i].ConstantOrder!.Value);
            }
        }

        // An ordinary derivative forgets a jump at once, and E = t/T serves it better where λ is small.
        double decay = Math.Max(0, lambda) * (_jumps[0].Height + (_jumps.Count - 1) * _heightOfASwitch);
        return derivative > 0 ? derivative + decay : Math.Max(decay, weights / _finalTime);
    }

    /// <summary>Of −d²/dx² by differences, which is under that of every other space. A triangulation has that of the rectangle around it, or more.</summary>
    private static double LeastEigenvalue(Equation equation, Coordinate along, int intervals)
    {
        if (equation.Region.Triangulation is not null)
        {
            return equation.Sides.All(side => side.IsDirichlet) ? Math.Pow(Math.PI / along.Length, 2) : 0;
        }

        int fixedEnds = equation.Sides.Count(side => side.Normal == along && side.IsDirichlet);
        return Math.Pow(2 * intervals / along.Length * double.SinPi(fixedEnds / (4.0 * intervals)), 2);
    }
}
