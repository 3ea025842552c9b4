using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Formulas;
using static Subdiffusion.Solver.Algebra.ModeKernel;
using static Subdiffusion.Solver.Time.ExponentialSum;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// A <see cref="QuadratureKernel"/> as a sum of geometric sequences r^m, to a relative 5e-13 for 5 ≤ m &lt; N.
/// Cauchy's integral for the coefficients, wrapped round the cut ζ = 1/r &gt; 1, is
/// τ^α A_m = ∫₀¹ r^m |δ(1/r)|^α sin(kπα)/(π(1 − r)) dr, with k = 1 above the root ρ and k = 2 below it.
/// Each part is taken by the trapezoidal rule in log y, where y runs from 0 at its upper end to ∞ at its lower.
/// One <see cref="ChebyshevNodes"/> stands for the slow nodes near r = 1, and one for the brief ones.
/// </summary>
internal sealed class QuadratureModes : IModes
{
    // Nodes up to this r are brief.
    private const double BriefLimit = 0.45;

    private readonly Levels _levels;
    private readonly double _root;
    private readonly int _count;

    // 1 − r at the first slow node.
    private readonly double _slowLimit;

    // [row][mode]: r^(row − 1), which with a weight that holds r² gives r^(n − end).
    private readonly double[][] _spreads = new double[Rows][];
    private readonly double[] _logRatios;

    // [term][mode].
    private readonly double[][] _weights;

    public QuadratureModes(Levels levels, double parasiticRoot)
    {
        _levels = levels;
        _root = parasiticRoot;
        _count = Count(_root, levels.Mesh.Steps);
        _slowLimit = SlowLimit / levels.Mesh.Steps;
        _logRatios = LogRatios();
        _weights = [.. levels.Orders.Select(order => Weights(order!.Value))];
        for (int row = 0; row < Rows; row++)
        {
            _spreads[row] = [.. _logRatios.Select(log => Math.Exp((row - 1) * log))];
        }
    }

    private int FirstBrief => _count - ChebyshevNodes.Size;

    public static int Count(double root, int steps)
    {
        double slowLimit = SlowLimit / Math.Max(steps, Rows);
        double range = Math.Log(Position(root, 1 - BriefLimit) / Position(root, slowLimit));
        return ChebyshevNodes.Size + (int)(range / FinestSpacing) + ChebyshevNodes.Size;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(int end, int active, Span<double> records)
    {
        // On equal steps every block is like the first, unless a weight varies.
        if (end == Rows)
        {
            WeighFolds(records);
        }
        else if (!_levels.TermsVary)
        {
            return;
        }

        for (int row = 0; row < Rows; row++)
        {
            double t = _levels.Time(Math.Min(end + 1 + row, _levels.Mesh.Steps));
            Span<double> spreads = records[(Spread + row * Group)..];
            for (int i = 0; i < _weights.Length; i++)
            {
                double weight = _levels.Terms[i].Weight(t);
                for (int mode = 0; mode < _count; mode++)
                {
                    double others = i == 0 ? 0 : spreads[Place(mode)];
                    spreads[Place(mode)] = others + weight * _weights[i][mode] * _spreads[row][mode];
                }
            }
        }
    }

    /// <summary>The y above the root at which 1 − r is <paramref name="loss"/>.</summary>
    private static double Position(double root, double loss) => loss / (1 - root - loss);

    /// <summary>The y of node j above the root. Nodes j ≤ 0 are slow.</summary>
    private double Node(int j) => Position(_root, _slowLimit) * Math.Exp(j * FinestSpacing);

    /// <summary>1 − r at y above the root.</summary>
    private double Loss(double y) => (1 - _root) * y / (1 + y);

    private void WeighFolds(Span<double> records)
    {
        for (int mode = 0; mode < _count; mode++)
        {
            records[Place(mode) + Decay] = Math.Exp(Rows * _logRatios[mode]);
            for (int row = 0; row < Rows; row++)
            {
                records[Place(mode) + Fold + row * Group] = Math.Exp((Rows - 1 - row) * _logRatios[mode]);
            }
        }
    }

    private double[] LogRatios()
    {
        var logs = new double[_count];
        for (int i = 0; i < ChebyshevNodes.Size; i++)
        {
            logs[i] = Elementary.Log1p(-_slowLimit * ChebyshevNodes.Node(i));
            logs[FirstBrief + i] = Math.Log(BriefLimit * ChebyshevNodes.Node(i));
        }

        for (int mode = ChebyshevNodes.Size; mode < FirstBrief; mode++)
        {
            logs[mode] = Elementary.Log1p(-Loss(Node(mode - ChebyshevNodes.Size + 1)));
        }

        return logs;
    }

    /// <summary>
    /// The w with A_m = Σ w r^(m−2). Two powers of r go into the masses, to keep them finite at r = 0.
    /// </summary>
    private double[] Weights(double alpha)
    {
        var weights = new double[_count];
        double tau = _levels.Mesh.FinalTime / _levels.Mesh.Steps;
        double density = FinestSpacing * Sine(alpha) * Math.Pow(tau, -alpha);
        AddAboveRoot(alpha, density, weights);
        if (_root > 0)
        {
            AddBelowRoot(alpha, density * 2 * double.CosPi(alpha), weights);
        }

        return weights;
    }

    private void AddAboveRoot(double alpha, double density, double[] weights)
    {
        int plainNodes = FirstBrief - ChebyshevNodes.Size;
        for (int j = -TailNodes; j <= plainNodes + TailNodes; j++)
        {
            double y = Node(j);
            double loss = Loss(y);
            double r = (1 + _root * y) / (1 + y);
            double mass = density * r * r * Math.Pow(loss / ((1 + y) * r * r), alpha) / (1 + y);
            if (j == -TailNodes)
            {
                // This node takes the mass of all slower ones, a geometric series.
                mass /= -Elementary.Expm1(-alpha * FinestSpacing);
            }

            if (j <= 0)
            {
                ChebyshevNodes.Add(mass, loss / _slowLimit, weights);
            }
            else if (j <= plainNodes)
            {
                weights[ChebyshevNodes.Size + j - 1] = mass;
            }
            else
            {
                ChebyshevNodes.Add(mass, r / BriefLimit, weights.AsSpan(FirstBrief));
            }
        }
    }

    private void AddBelowRoot(double alpha, double density, double[] weights)
    {
        for (int j = -TailNodes; j <= TailNodes; j++)
        {
            double y = Math.Exp(j * FinestSpacing);
            double r = _root / (1 + y);
            double symbol = (1 - r) * y / ((1 - _root) * r);
            double mass = density * r * r * Math.Pow(symbol, alpha) * (r * y / (1 + y)) / (1 - r);
            ChebyshevNodes.Add(mass, r / BriefLimit, weights.AsSpan(FirstBrief));
        }
    }
}
