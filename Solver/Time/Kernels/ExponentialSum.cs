using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// ω_{1−α}(t) ≈ Σ weight·e^(−rate·t) for gap ≤ t ≤ T, to a relative 5e-13.
/// It is the trapezoidal rule in log s for ω_{1−α}(t) = (sin πα / π) ∫ e^(−ts) s^(α−1) ds. The infinitely many slow
/// nodes look alike over [0, T], and a few stand for them: their own Gauss rule where there is a sole order, and else a
/// <see cref="ChebyshevNodes"/>, so that the rates serve every order.
/// </summary>
internal sealed class ExponentialSum
{
    /// <summary>The spacing in log s that serves every order.</summary>
    public const double FinestSpacing = 0.31;

    /// <summary>Nodes up to SlowLimit/T are slow.</summary>
    public const double SlowLimit = 3.1;

    /// <summary>After this many nodes, a geometric run of them has reached 0 to rounding.</summary>
    public const int TailNodes = 130;

    private static readonly Memo<double, GaussRule> SlowRules = new();

    private readonly double _finalTime;
    private readonly double _spacing;
    private readonly double _slowUnit;
    private readonly int _slowModes;

    // The weights for the sole order, where there is one.
    private readonly double[]? _soleWeights;

    /// <summary>At least <paramref name="count"/> modes, for one order or, given null, for all.</summary>
    public ExponentialSum(double? soleOrder, double finalTime, int count)
    {
        _finalTime = finalTime;
        _spacing = Spacing(soleOrder);
        _slowUnit = SlowLimit / finalTime;
        _slowModes = SlowModes(soleOrder);
        Rates = new double[ModeKernel.WholeGroups(Math.Max(count, _slowModes))];

        // Rates grow by multiplication: e^(j·spacing) would carry the rounding of a large exponent.
        double growth = Math.Exp(_spacing);
        double rate = _slowUnit;
        for (int j = _slowModes; j < Rates.Length; j++)
        {
            rate *= growth;
            Rates[j] = rate;
        }

        if (soleOrder is { } alpha)
        {
            _soleWeights = new double[Rates.Length];
            PlaceGaussModes(alpha, _soleWeights);
            AddFastWeights(alpha, Density(alpha), Rates.Length, _soleWeights);
        }
        else
        {
            for (int j = 0; j < ChebyshevNodes.Size; j++)
            {
                Rates[j] = _slowUnit * ChebyshevNodes.Node(j);
            }
        }
    }

    /// <summary>In increasing order, so that the modes alive at any gap come first.</summary>
    public double[] Rates { get; }

    /// <summary>The one constant order below 1; 1 if there is none; null if there are several, or one varies or is negative.</summary>
    public static double? SoleOrder(IReadOnlyList<double?> orders)
    {
        double sole = 1;
        foreach (double? order in orders)
        {
            if (order is null or < 0 || (order < 1 && sole < 1 && order != sole))
            {
                return null;
            }

            sole = Math.Min(sole, order.Value);
        }

        return sole;
    }

    /// <summary>How many modes are alive after <paramref name="gap"/>.</summary>
    public static int Count(double? soleOrder, double gap, double finalTime)
    {
        if (soleOrder == 1)
        {
            return 0;
        }

        // A mode is dead once rate·gap passes this.
        double cutoff = 28.5 + 4 * (soleOrder ?? 1);
        double range = Math.Log(cutoff / SlowLimit * finalTime) - Math.Log(gap);
        return SlowModes(soleOrder) + Math.Max(0, (int)(range / Spacing(soleOrder)));
    }

    /// <summary>sin(πα)/π, with its digits near α = 1 too.</summary>
    public static double Sine(double alpha) => double.SinPi(Math.Min(alpha, 1 - alpha)) / Math.PI;

    /// <summary>Adds the weights of factor·ω_{1−α} to those of the first <paramref name="active"/> modes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddWeights(double alpha, double factor, int active, double[] weights)
    {
        if (alpha == 1)
        {
            return;
        }

        if (alpha < 0)
        {
            AddIntegral(alpha, factor, weights);
            return;
        }

        if (_soleWeights is not null)
        {
            for (int j = 0; j < active; j++)
            {
                weights[j] += factor * _soleWeights[j];
            }

            return;
        }

        double density = factor * Density(alpha);
        ChebyshevNodes.AddGeometricRun(density * Math.Pow(_slowUnit, alpha), alpha, weights);
        AddFastWeights(alpha, density, active, weights);
    }

    // The rule's error is near (2π/h)^(α−½) e^(−π²/h)/Γ(α) for the spacing h, so a smaller α affords a wider one.
    private static double Spacing(double? soleOrder) => FinestSpacing + 0.045 * (1 - (soleOrder ?? 1));

    private static int SlowModes(double? soleOrder) => soleOrder is null ? ChebyshevNodes.Size : GaussRule.Size;

    /// <summary>A node at s has the weight Density·s^α.</summary>
    private double Density(double alpha) => _spacing * Sine(alpha);

    /// <summary>
    /// ω_{1−α} for −1 ≤ α &lt; 0, which grows. It is the integral of ω_{−α}: a constant, less each of that one's modes over its rate.
    /// The constant is a mass at the rate 0, fitted at T.
    /// </summary>
    private void AddIntegral(double alpha, double factor, double[] weights)
    {
        var slope = new double[Rates.Length];
        AddWeights(SampledDerivative.InRange(alpha + 1), factor, Rates.Length, slope);
        double constant = factor * Elementary.Omega(1 - alpha, _finalTime);
        for (int j = 0; j < Rates.Length; j++)
        {
            weights[j] -= slope[j] / Rates[j];
            constant += slope[j] / Rates[j] * Math.Exp(-Rates[j] * _finalTime);
        }

        ChebyshevNodes.Add(constant, 0, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFastWeights(double alpha, double density, int active, double[] weights)
    {
        for (int j = _slowModes; j < active; j += Vector<double>.Count)
        {
            (new Vector<double>(weights, j) + VectorMath.Power(new(Rates, j), alpha) * density).CopyTo(weights, j);
        }
    }

    private void PlaceGaussModes(double alpha, double[] weights)
    {
        GaussRule rule = SlowRules.Of(alpha, () => SlowRule(alpha));
        double unitWeight = Density(alpha) * Math.Pow(_slowUnit, alpha);
        for (int j = 0; j < GaussRule.Size; j++)
        {
            Rates[j] = _slowUnit * rule.Nodes[j];
            weights[j] = unitWeight * rule.Weights[j];
        }
    }

    /// <summary>The Gauss rule of the slow nodes, s = e^(−j·spacing) for j = 0, 1, … in units of the fastest.</summary>
    private static GaussRule SlowRule(double alpha)
    {
        double spacing = Spacing(alpha);
        var nodes = new double[TailNodes];
        var masses = new double[TailNodes];
        double shrink = Math.Exp(-spacing);
        double fade = Math.Exp(-alpha * spacing);
        nodes[0] = 1;
        masses[0] = 1;
        for (int j = 1; j < TailNodes; j++)
        {
            nodes[j] = nodes[j - 1] * shrink;
            masses[j] = masses[j - 1] * fade;
        }

        // The last node takes the mass of all later ones.
        nodes[^1] = 0;
        masses[^1] /= -Elementary.Expm1(-alpha * spacing);

        return new GaussRule(nodes, masses);
    }
}
