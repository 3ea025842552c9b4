using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>E = L_h + s₀M, where s₀ makes up for the reaction and makes E definite, and what its norm bounds.</summary>
internal sealed class EnergyMatrix
{
    private readonly Discretisation _space;
    private readonly SparseFactors _factors;

    public EnergyMatrix(AssembledEquation equation)
    {
        AssembledOperator l = equation.Operator;
        _space = equation.Space;
        double extent = _space.Nodes.Coordinates.Max(along => Vectors.Range(along) is var (low, high) ? high - low : 0);
        Shift = Math.Max(0, l.Growth) + l.Diffusivity.Least / (extent * extent);
        Matrix = new(_space.Pattern);
        Vectors.Combine(Matrix.Values, 1, l.Matrix.Values, Shift, _space.Mass.Values);
        _factors = new(_space.Elimination, isSymmetric: true, _space.Data.Cancellation);
        _factors.Factor(Matrix);

        // Inverse iteration, from a start that has much of the slowest mode.
        double[] mode = [.. Enumerable.Repeat(1.0, _space.Count)];
        Volume = _space.Mass.Times(mode).Sum();
        for (int iteration = 0; iteration < 5; iteration++)
        {
            mode = Solve(_space.Mass.Times(mode));
            Vectors.Scale(mode, 1 / Vectors.MaxAbs(mode));
        }

        LeastEigenvalue = Vectors.Dot(mode, Matrix.Times(mode)) / Vectors.Dot(mode, _space.Mass.Times(mode));
        double[] diagonal =
        [
            .. Enumerable.Range(0, _space.Count).Select(node => Matrix.Values[_space.Pattern.Entry(node, node)]),
        ];
        _space.ClearFixed(diagonal);

        // |v_i|² ≤ (E⁻¹)_ii for a unit vector. That is tried where it is likely to be greatest.
        int weakest = Array.IndexOf(diagonal, diagonal.Where(entry => entry > 0).Min());
        int highest = Array.IndexOf(mode, mode.MaxBy(Math.Abs));
        double peak = Math.Sqrt(Math.Max(Compliance(weakest), Compliance(highest)));
        NormsOfUnitVector = new(1 / Math.Sqrt(l.Diffusivity.Least), 1, 1 / Math.Sqrt(LeastEigenvalue), 1.5 * peak);
        Rounding = 1.1e-16 * SizeOfNoise(diagonal);
    }

    /// <summary>s₀.</summary>
    public double Shift { get; }

    public SparseMatrix Matrix { get; }

    public double Volume { get; }

    /// <summary>Of E v = λ M v.</summary>
    public double LeastEigenvalue { get; }

    /// <summary>About the most that each norm can be where that of E is 1.</summary>
    public ErrorNorms NormsOfUnitVector { get; }

    /// <summary>The residual, in the norm of E⁻¹, that rounding the values of a solution of size 1 leaves.</summary>
    public double Rounding { get; }

    /// <summary>E⁻¹·load, in the load's own array.</summary>
    public double[] Solve(double[] load)
    {
        _factors.Solve(load);
        return load;
    }

    /// <summary>The vector with the same values at the fixed nodes that E takes to 0 at the free ones.</summary>
    public double[] Harmonic(double[] values)
    {
        double[] lift = Solve(Matrix.Times(values));
        Vectors.Difference(lift, 1, values, lift);
        return lift;
    }

    /// <summary>
    /// The root mean square, in the norm of E⁻¹, of loads of these sizes with random signs. One draw will not do: where no
    /// side is fixed, most of E⁻¹ is in one mode, and the signs may happen to cancel in it.
    /// </summary>
    private double SizeOfNoise(double[] sizes)
    {
        const int Draws = 8;
        var signs = new Random(1);
        double squares = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            double[] noise = Array.ConvertAll(sizes, size => size * (2 * signs.Next(2) - 1));
            squares += Vectors.Dot(noise, Solve([.. noise]));
        }

        return Math.Sqrt(squares / Draws);
    }

    private double Compliance(int node)
    {
        var load = new double[_space.Count];
        load[node] = 1;
        return Solve(load)[node];
    }
}
