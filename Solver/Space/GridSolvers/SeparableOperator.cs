using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// P = −∇·(a(x) b(y) ∇) + s·a(x) b(y) on a rectangle, with a·b fitted to an operator's μ. Divided by a·b it is a sum of
/// one operator in x and one in y. Diagonalising those two inverts it for any s, in four products of matrices,
/// or by fast transforms where the modes are waves.
/// </summary>
internal sealed class SeparableOperator
{
    /// <summary>Under this M, the products of matrices are as fast as the transforms.</summary>
    private const int LeastTransformed = 48;

    private readonly double[] _eigenvaluesInX;
    private readonly double[] _eigenvaluesInY;
    private readonly ModeBlock[] _blocks = [];
    private readonly TransformSolver? _transforms;

    public SeparableOperator(GridOperator a, CancellationToken cancellation, int leastTransformed = LeastTransformed)
    {
        (LineOperator inX, LineOperator inY) = Fit(a);
        if (a.Grid.Intervals >= leastTransformed && WaveModes.Of(inX) is { } xWaves && WaveModes.Of(inY) is { } yWaves)
        {
            _eigenvaluesInX = [.. xWaves.Eigenvalues.Where(double.IsFinite)];
            _eigenvaluesInY = [.. yWaves.Eigenvalues.Where(double.IsFinite)];
            _transforms = new TransformSolver(a.Grid, xWaves, yWaves);
        }
        else
        {
            DirectionModes[] xModes = DirectionModes.Of(inX, cancellation);
            DirectionModes[] yModes = inY.IsLike(inX) ? xModes : DirectionModes.Of(inY, cancellation);
            _eigenvaluesInX = [.. xModes.SelectMany(modes => modes.Eigenvalues)];
            _eigenvaluesInY = [.. yModes.SelectMany(modes => modes.Eigenvalues)];
            _blocks =
            [
                .. xModes.SelectMany(x => yModes.Select(y => new ModeBlock(x, y, a.Grid.Columns, cancellation))),
            ];
        }

        AlongX = inX.AtNodes;
        AlongXAtFlux = inX.AtFlux;
        AlongY = inY.AtNodes;
        Least = _eigenvaluesInX.Min() + _eigenvaluesInY.Min();
        Greatest = _eigenvaluesInX.Max() + _eigenvaluesInY.Max();
    }

    /// <summary>a at the nodes in x.</summary>
    public double[] AlongX { get; }

    /// <summary>a at the flux points in x.</summary>
    public double[] AlongXAtFlux { get; }

    /// <summary>b at the nodes in y.</summary>
    public double[] AlongY { get; }

    /// <summary>The least eigenvalue, for s = 0 and relative to a·b.</summary>
    public double Least { get; }

    public double Greatest { get; }

    /// <summary>Whether P is singular to rounding, as a negative s can make it.</summary>
    public bool IsSingular(double s)
    {
        double rounding = 1e-14 * Math.Abs(s) + 1e-24 * Greatest;
        return Least + s <= rounding && HasEigenvalueWithin(-s, rounding);
    }

    /// <summary>x ← P⁻¹ right. The two may be one vector.</summary>
    public void Solve(double s, double[] right, double[] x)
    {
        if (_transforms is not null)
        {
            _transforms.Solve(s, right, x);
            return;
        }

        foreach (ModeBlock block in _blocks)
        {
            block.Solve(s, new Matrix(AlongY.Length, AlongX.Length, right));
        }

        Array.Clear(x);
        foreach (ModeBlock block in _blocks)
        {
            block.AddTo(new Matrix(AlongY.Length, AlongX.Length, x));
        }
    }

    private bool HasEigenvalueWithin(double value, double distance) =>
        _eigenvaluesInX.Any(inX => _eigenvaluesInY.Any(inY => Math.Abs(inX + inY - value) <= distance));

    /// <summary>
    /// The least-squares fit of log a + log b to log μ: means along lines. It is exact where μ is such a product.
    /// </summary>
    private static (LineOperator InX, LineOperator InY) Fit(GridOperator a)
    {
        Grid grid = a.Grid;
        Matrix onX = Logarithms(a.Diffusivity[0], grid.Rows);
        Matrix onY = Logarithms(a.Diffusivity[1], a.Diffusivity[1].Length / grid.Columns);
        Matrix onYAlongX = onY.Transposed();

        // Each direction's μ is split by itself, since the two may differ.
        double halfOnX = Mean(onX.Values) / 2;
        double halfOnY = Mean(onYAlongX.Values) / 2;
        double[] aAtNodes = Factor(onYAlongX, halfOnY);
        double[] bAtNodes = Factor(onX, halfOnX);
        return (
            Line(0, Factor(onX.Transposed(), halfOnX), aAtNodes, bAtNodes),
            Line(1, Factor(onY, halfOnY), bAtNodes, aAtNodes)
        );

        static double[] Factor(Matrix logarithms, double half) =>
            [.. Enumerable.Range(0, logarithms.Rows).Select(i => Math.Exp(Mean(logarithms.Row(i)) - half))];

        LineOperator Line(int axis, double[] atFlux, double[] atNodes, double[] across) =>
            new(
                grid.Directions[axis],
                grid.FreeAlong(axis),
                atFlux,
                atNodes,
                Transfer(axis, -1, across),
                Transfer(axis, 1, across)
            );

        double Transfer(int axis, int outward, double[] across)
        {
            FluxSide? side = a.Sides.FirstOrDefault(one => one.Side.Axis == axis && one.Side.Outward == outward);
            return side?.Nodes.Select((node, i) => side.Transfer[i] / across[grid.IndexAlong(1 - axis, node)]).Average()
                ?? 0;
        }
    }

    // On the boundary μ may be 0, which has no logarithm; the least value within stands in.
    private static Matrix Logarithms(double[] mu, int rows)
    {
        double least = double.MaxValue;
        foreach (double value in mu)
        {
            least = value > 0 && value < least ? value : least;
        }

        var logarithms = new double[mu.Length];
        for (int i = 0; i < mu.Length; i++)
        {
            logarithms[i] = Math.Log(Math.Max(mu[i], least));
        }

        return new(rows, mu.Length / rows, logarithms);
    }

    // About the first value, so that the mean of equal values is exactly that value.
    private static double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value - values[0];
        }

        return values[0] + sum / values.Length;
    }
}
