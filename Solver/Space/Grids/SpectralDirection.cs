using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>A direction whose values stand for their global interpolant. Its flux points are its nodes.</summary>
internal abstract class SpectralDirection(double low, double high, bool isPeriodic) : Direction(low, high, isPeriodic)
{
    private LineMap? _derivative;
    private LineMap? _fluxDerivative;
    private LineMap? _divergence;
    private Matrix? _j;
    private double[] _scratch = [];

    public sealed override double[] FluxPoints => Nodes;

    public sealed override double[] FluxWeights => Weights;

    private Matrix J => _j ??= Square(FluxDerivative);

    public sealed override void Differentiate(Lines lines, double[] u, double[] slopes)
    {
        _fluxDerivative ??= Map(J);
        _fluxDerivative(lines, u, slopes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Differentiate(Lines lines, double[] u, int first, Span<double> slopes)
    {
        Matrix j = J;
        for (int k = 0; k < slopes.Length; k++)
        {
            int node = (first + k) / lines.Stride % j.Rows;
            int place = first + k - node * lines.Stride;
            double sum = 0;
            foreach (double weight in j.Row(node))
            {
                sum += weight * u[place];
                place += lines.Stride;
            }

            slopes[k] = sum;
        }
    }

    public sealed override void SubtractDivergence(Lines lines, double[] flux, double[] result)
    {
        int count = lines.Blocks * Nodes.Length * lines.Stride;
        if (_scratch.Length < count)
        {
            _scratch = new double[count];
        }

        _divergence ??= Map(Square((i, j) => FluxDerivative(j, i) * Weights[j] / Weights[i]));
        _divergence(lines, flux, _scratch);
        Vectors.AddScaled(result.AsSpan(0, count), 1, _scratch);
    }

    public sealed override void Slope(Lines lines, double[] u, double[] slopes)
    {
        _derivative ??= Map(Square(Derivative));
        _derivative(lines, u, slopes);
    }

    public sealed override LineMap RestrictionTo(Direction coarse)
    {
        var interpolation = new Matrix(coarse.Nodes.Length, Nodes.Length);
        for (int i = 0; i < interpolation.Rows; i++)
        {
            Interpolate(coarse.Nodes[i], interpolation.Row(i));
        }

        return Map(interpolation);
    }

    /// <summary>The slope at node i of the interpolant that is 1 at node j, and 0 at the others.</summary>
    protected abstract double Derivative(int i, int j);

    /// <summary>An element of J.</summary>
    protected virtual double FluxDerivative(int i, int j) => Derivative(i, j);

    /// <summary>The weight of node j in the barycentric formula at x, which is not that node.</summary>
    protected abstract double Barycentric(int j, double x);

    private static LineMap Map(Matrix matrix)
    {
        Matrix transposed = matrix.Transposed();
        return (lines, values, result) =>
        {
            if (lines.Stride > 1)
            {
                MatrixKernel.Multiply(
                    matrix,
                    new(matrix.Columns, lines.Stride, values),
                    new(matrix.Rows, lines.Stride, result)
                );
            }
            else if (lines.Blocks > 1)
            {
                MatrixKernel.Multiply(
                    new(lines.Blocks, matrix.Columns, values),
                    transposed,
                    new(lines.Blocks, matrix.Rows, result)
                );
            }
            else
            {
                for (int i = 0; i < matrix.Rows; i++)
                {
                    result[i] = Vectors.Dot(matrix.Row(i), values);
                }
            }
        };
    }

    private Matrix Square(Func<int, int, double> element) => Matrix.Of(Nodes.Length, Nodes.Length, element);

    private void Interpolate(double x, Span<double> weights)
    {
        int node = Array.FindIndex(Nodes, at => Math.Abs(at - x) <= 1e-15 * Length);
        if (node >= 0)
        {
            weights[node] = 1;
            return;
        }

        double sum = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = Barycentric(j, x);
            sum += weights[j];
        }

        Vectors.Scale(weights, 1 / sum);
    }
}
