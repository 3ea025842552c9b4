using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// A scheme's definition, with its names and what is known of it. In its orders, α is the highest order of a derivative,
/// the solution behaves like t^σ near 0, and the mesh is graded by γ.
/// </summary>
/// <param name="Name">As sweep files and result columns spell it.</param>
/// <param name="Caption">As a table prints it.</param>
/// <param name="Definition">All that sets its results apart.</param>
/// <param name="Order">The order for an α up to 1, where neither the solution nor the mesh holds it back; null if none is claimed.</param>
internal sealed record TimeScheme(string Name, string Caption, SchemeDefinition Definition, Func<double, double?> Order)
{
    /// <summary>A memory integrates the piecewise linear interpolant, whatever the scheme.</summary>
    public const double MemoryOrder = 2;

    private readonly Formula _offset = SchemeDefinition.FormulaOf(Definition.Offset);

    /// <summary>Other names that a sweep file may use.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>The best order of the diagnostics' consistency error.</summary>
    public Func<double, double?> ConsistencyOrder { get; init; } = Order;

    /// <summary>For the modes of a convolution quadrature, the ρ of δ(z) = (1 − z)(1 − ρz)/(1 − ρ), from 0 to ⅓.</summary>
    public double ParasiticRoot { get; init; }

    /// <summary>A doubt about the scheme on a mesh, as a sentence, or null.</summary>
    public Func<TimeMesh, string?> Warning { get; init; } = _ => null;

    /// <summary>
    /// Whether a term over order 1 is L1's formula of order α − 1 for the difference quotients, as in Sun and Wu's scheme.
    /// Every other scheme is applied twice, with the order α/2.
    /// </summary>
    public bool DifferencesFirst { get; init; }

    /// <summary>The order that the equation's other terms allow at best.</summary>
    public double Ceiling { get; init; } = double.PositiveInfinity;

    public bool IsQuadrature => Definition.Generating is not null;

    public bool NeedsEqualSteps => IsQuadrature || DifferencesFirst;

    /// <summary>The order that the scheme's formula is taken with, for a derivative of this order.</summary>
    public static double Halved(double alpha) => alpha > 1 ? alpha / 2 : alpha;

    /// <summary>The order where neither the solution nor the mesh holds it back; null if none is claimed.</summary>
    public double? BestOrder(double alpha) =>
        (alpha > 1 && DifferencesFirst ? 3 - alpha : Order(Halved(alpha))) is { } order
            ? Math.Min(order, Ceiling)
            : null;

    /// <summary>The scheme as it does beside derivatives of these orders, and a memory.</summary>
    public TimeScheme Beside(IEnumerable<double> orders, bool hasMemory) =>
        this with
        {
            Ceiling = orders
                .Select(order => BestOrder(order) ?? double.PositiveInfinity)
                .Append(hasMemory ? MemoryOrder : double.PositiveInfinity)
                .Min(),
        };

    /// <summary>Whether a user defined it. It then has no modes, and no theorem.</summary>
    public bool IsOwn => Parameters is not null;

    /// <summary>The values of the names in a user's formulas, besides <c>alpha</c>.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }

    /// <summary>A user's scheme. A solve knows neither its name nor its order.</summary>
    public static TimeScheme Own(
        SchemeDefinition definition,
        IReadOnlyDictionary<string, double> parameters,
        string name = "this scheme",
        Formula? order = null
    ) =>
        new(name, name, definition, alpha =>
            order?.Evaluate(symbol => symbol.Text == "alpha" ? alpha : parameters[symbol.Text])
        )
        {
            Parameters = parameters,
        };

    /// <summary>Why a value cannot be ν, as a clause; null if it can.</summary>
    public static string? OffsetFault(double nu) =>
        nu is >= 0 and <= 0.5 ? null : Invariant($"`offset` is {nu:G6}, but must be from 0 to 1/2");

    /// <summary>The same for one of the corrections.</summary>
    public static string? CorrectionFault(double share) =>
        double.IsFinite(share) ? null : "one of the scheme's `corrections` is not finite";

    /// <summary>The same for the order that is claimed.</summary>
    public static string? OrderFault(double order) =>
        order > 0 && double.IsFinite(order)
            ? null
            : Invariant($"`order` is {order:G6}, but must be positive and finite");

    /// <summary>The scheme with the value of <c>T</c>, which a user's formulas may name.</summary>
    public TimeScheme Until(double finalTime) =>
        Parameters is null
            ? this
            : this with
            {
                Parameters = new Dictionary<string, double>(Parameters) { ["T"] = finalTime },
            };

    /// <summary>What is wrong with a user's formulas for a derivative of this order, as a clause; null if nothing is.</summary>
    /// <param name="alpha">Null for an order that varies, which only the solve can follow.</param>
    public string? FormulaFault(double? alpha)
    {
        if (Definition.Parameters().FirstOrDefault(name => !Parameters!.ContainsKey(name)) is { } unknown)
        {
            return $"`{unknown}` has no value in the scheme";
        }

        try
        {
            return WeightFormula()?.WeightFault() ?? (alpha is { } order ? FaultAt(order) : null);
        }
        catch (FormulaException e)
        {
            return $"in a formula of the scheme, {e.Message}";
        }

        string? FaultAt(double order) =>
            (
                OffsetFault(Offset(order))
                ?? Corrections(order).Select(CorrectionFault).FirstOrDefault(fault => fault is not null)
                ?? GeneratingFunction()?.SeriesFault(order)
            )
                is { } fault
                ? Invariant($"for a derivative of order {order:G6}, {fault}")
                : null;
    }

    /// <summary>ν, at most ½, for a derivative of this order.</summary>
    public double Offset(double alpha) => Value(_offset, alpha);

    /// <summary>The shares of f(0) + g(u⁰) − L_h(0) u⁰ in steps 1, 2, ….</summary>
    public double[] Corrections(double alpha) =>
        Array.ConvertAll(Definition.Corrections, share => Value(SchemeDefinition.FormulaOf(share), alpha));

    /// <summary>The weights A at these levels.</summary>
    public DiscreteKernel Kernel(Levels levels)
    {
        if (IsOwn)
        {
            return GeneratingFunction() is { } generating ? new GeneratingKernel(levels, generating)
                : WeightFormula() is { } weight ? new FormulaKernel(levels, weight)
                : new StencilKernel(levels, Definition.Stencil!, Definition.Last ?? Definition.Stencil!);
        }

        if (Definition.Stencil is not { } stencil)
        {
            return new QuadratureKernel(levels, ParasiticRoot);
        }

        // Step n has no level after it.
        int[] last = [.. (Definition.Last ?? stencil).Where(level => level <= 0)];
        return new InterpolationKernel(levels, Shape(stencil), Shape(last));
    }

    /// <summary>The modes that its fast history needs down to a gap. An order is null where it varies.</summary>
    public int Modes(IReadOnlyList<double?> orders, int steps, double gap, double finalTime) =>
        IsQuadrature
            ? QuadratureModes.Count(ParasiticRoot, steps)
            : ExponentialSum.Count(ExponentialSum.SoleOrder(orders), gap, finalTime);

    /// <summary>The order of the largest error over all levels.</summary>
    public double? OrderOverTime(double alpha, double sigma, double gamma) =>
        UpToBest(gamma * Regularity(alpha, sigma), alpha);

    /// <summary>The order of the error at T; null where there is no ground for one.</summary>
    /// <param name="alpha">α.</param>
    /// <param name="sigma">σ.</param>
    /// <param name="gamma">γ.</param>
    /// <param name="sourcePower">
    /// The least p &gt; 0 for which the data of a linear problem have a term t^p, or any p ≥ 1 if they are smooth in t;
    /// null if that is not known.
    /// </param>
    public double? OrderAtEnd(double alpha, double sigma, double gamma, double? sourcePower = null)
    {
        // For σ over α a correction is zero.
        if (Definition.Corrections is [] || sigma > alpha + 1e-12)
        {
            return UpToBest(gamma * (1 + (sigma - alpha)), alpha);
        }

        // It cures the term t^α, which leaves the data's own first power of t. For σ under α, f(0) is not finite.
        return sigma >= alpha - 1e-12 && sourcePower is { } power ? UpToBest(1 + power, alpha) : null;
    }

    /// <summary>gamma_opt: the least γ that gives the scheme's best order over time.</summary>
    public double? OptimalGrading(double alpha, double sigma) =>
        NeedsEqualSteps ? 1
        : BestOrder(alpha) is { } best ? Math.Max(1, best / Regularity(alpha, sigma))
        : null;

    /// <summary>Why the scheme cannot take these derivatives, as a clause; null if it can.</summary>
    public string? RefuseDerivatives(int count, bool orderVaries, bool isWave = false)
    {
        if (isWave && Definition.Corrections is not [])
        {
            return $"{Name} corrects its start, which is for orders up to 1; use {(IsOwn ? "no `corrections`" : "cq-bdf2")}";
        }

        if (count > 1 && _offset.Uses("alpha"))
        {
            return IsOwn
                ? $"{Name} takes one derivative only, since its `offset` depends on `alpha`; give that a number"
                : $"{Name} takes one derivative only, since its offset is half the order; use l1 or l2";
        }

        if (count > 1 && Definition.Corrections.Any(share => SchemeDefinition.FormulaOf(share).Uses("alpha")))
        {
            return $"{Name} takes one derivative only, since its `corrections` depend on `alpha`; give them numbers";
        }

        return IsQuadrature && orderVaries
            ? $"{Name} is a convolution quadrature, and cannot take an order that varies in t; use "
                + (IsOwn ? "a `stencil` or a `weight`" : "l1 or l2")
            : null;
    }

    /// <summary>Why the scheme cannot take a mesh of unequal steps, as a clause; null if it can.</summary>
    public string? RefuseUnequalSteps() =>
        NeedsEqualSteps
            ? $"{Name} {(IsQuadrature ? "is a convolution quadrature, and " : "")}needs equal steps; use the graded mesh with gamma = 1"
            : null;

    private static Stencil Shape(int[] levels) =>
        levels switch
        {
            [-1, 0] => Stencil.Line,
            [-1, 0, 1] => Stencil.ParabolaAhead,
            _ => Stencil.ParabolaBehind,
        };

    private SchemeFormula? GeneratingFunction() =>
        Definition.Generating is { } text ? new(SchemeDefinition.FormulaOf(text), Parameters!) : null;

    private SchemeFormula? WeightFormula() =>
        Definition.Weight is { } text ? new(SchemeDefinition.FormulaOf(text, isWeight: true), Parameters!) : null;

    private double? UpToBest(double order, double alpha) => BestOrder(alpha) is { } best ? Math.Min(order, best) : null;

    /// <summary>The order on equal steps: σ, and for a wave 1 + σ − α.</summary>
    private static double Regularity(double alpha, double sigma) => alpha > 1 ? 1 + sigma - alpha : sigma;

    private double Value(Formula formula, double alpha) =>
        formula.Evaluate(symbol => symbol.Text == "alpha" ? alpha : Parameters![symbol.Text]);
}
