using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// σ P⁻¹ σ, for a separable P and a scaling σ(x, y) that makes up for what P leaves out. On a wave of number k, the
/// operator is about μ k² + shift + κ and P is a·b (k² + s); σ² is their ratio at k² = s, where the two terms meet, or
/// at the nearest k that the grid has. So σ follows μ for a small shift, and the diagonal for a large one.
/// </summary>
internal sealed class ScaledPreconditioner(SeparableOperator separable, Grid grid)
{
    // Past this ratio between neighbours, μ/(a·b) has a jump. Scaling by it would cost more at the jump than it gains.
    private const double Smoothness = 1.5;

    private readonly double[] _scale = new double[grid.Count];
    private readonly double[] _fitted = Fitted(separable);
    private readonly double[] _diffusivity = new double[grid.Count];
    private double[] _sampled = [];
    private GridOperator? _prepared;
    private double _shift;
    private double _s;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(GridOperator a, double shift)
    {
        if (a == _prepared && a.IsSteady && shift == _shift)
        {
            return;
        }

        // Newton's matrix changes in every iteration, but mostly not its μ.
        if (!a.Diffusivity[0].AsSpan().SequenceEqual(_sampled))
        {
            _sampled = _sampled.Length > 0 ? _sampled : new double[a.Diffusivity[0].Length];
            a.Diffusivity[0].CopyTo(_sampled, 0);
            SampleDiffusivity(a);
        }

        double least = Math.Max(separable.Least, 1e-9 * separable.Greatest / grid.Count);
        double[] mu = _diffusivity;
        double[] rate = _scale;

        // P must stay definite. Where shift + κ dips below 0, the depth of the dip stands in for it. With 0 there, P
        // would be all but singular on a periodic grid, and σ would jump by orders of magnitude.
        double floor = Math.Abs(shift + Vectors.Range(a.Decay).Least);
        Vectors.AtLeast(rate, a.Decay, shift, floor);
        Vectors.Divide(rate, mu);

        (double slowest, double fastest) = Vectors.Range(rate);
        double s = Math.Sqrt(slowest + least) * Math.Sqrt(fastest + least) - least;
        double wave = Math.Clamp(s, least, Math.Max(least, separable.Greatest));
        Vectors.Multiply(_scale, rate, mu, wave);
        Vectors.RootOfRatio(_scale, wave + s, _fitted, _scale);

        _s = s + (least - separable.Least);
        _shift = shift;
        _prepared = a;
    }

    public void Apply(double[] x, double[] result)
    {
        Vectors.Multiply(result, _scale, x);
        separable.Solve(_s, result, result);
        Vectors.Multiply(result, _scale, result);
    }

    private static double[] Fitted(SeparableOperator separable)
    {
        var fitted = new Matrix(separable.AlongY.Length, separable.AlongX.Length);
        for (int j = 0; j < fitted.Rows; j++)
        {
            Vectors.AddScaled(fitted.Row(j), separable.AlongY[j], separable.AlongX);
        }

        return fitted.Values;
    }

    /// <summary>
    /// μ at the nodes, as a·b times the misfit at the next flux point; a·b itself where that is rough.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SampleDiffusivity(GridOperator a)
    {
        double[] mu = a.Diffusivity[0];
        int columns = grid.Columns;
        int perRow = mu.Length / grid.Rows;
        double[] misfit = _diffusivity;
        bool smooth = true;
        for (int j = 0, node = 0; j < grid.Rows; j++)
        {
            for (int i = 0; i < columns; i++, node++)
            {
                int flux = Math.Min(i, perRow - 1);
                double here = mu[j * perRow + flux];
                misfit[node] = here > 0 ? here / (separable.AlongXAtFlux[flux] * separable.AlongY[j]) : 1;
                smooth &= i == 0 || AreAlike(misfit[node], misfit[node - 1]);
                smooth &= j == 0 || AreAlike(misfit[node], misfit[node - columns]);
            }
        }

        if (smooth)
        {
            Vectors.Multiply(_diffusivity, misfit, _fitted);
        }
        else
        {
            _fitted.CopyTo(_diffusivity, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreAlike(double first, double second) =>
        first < Smoothness * second && second < Smoothness * first;
}
