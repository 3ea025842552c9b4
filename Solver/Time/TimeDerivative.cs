using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// Σ q D_t^α, as a scheme discretises it on a mesh. Any number of histories may use it, on one thread if a term varies.
/// </summary>
internal sealed class TimeDerivative
{
    private readonly TimeScheme _scheme;
    private readonly Levels _levels;
    private readonly double[] _corrections;

    /// <exception cref="SolveException">
    /// The scheme refuses the terms or the mesh, or an order or a weight is out of range at some level.
    /// </exception>
    public TimeDerivative(
        TimeScheme scheme,
        IReadOnlyList<DerivativeTerm> terms,
        TimeMesh mesh,
        CancellationToken cancellation = default
    )
    {
        _scheme = scheme.Until(mesh.FinalTime);
        if (terms.Count == 0)
        {
            throw new SolveException("The equation needs at least one derivative in time.");
        }

        if (terms.FirstOrDefault(term => term.Order is Number { Value: > 2 }) is { } high)
        {
            throw new SolveException($"The order of a derivative is {high.Order}, but must be at most 2.");
        }

        SampledDerivative[] bound =
        [
            .. terms.Select(
                (term, i) =>
                    new SampledDerivative(
                        term.IsWave ? term with { Order = term.Order / 2 } : term,
                        terms.Count == 1 || term.IsNode ? "the derivative" : $"derivative {i + 1}"
                    )
            ),
        ];
        if (
            _scheme.RefuseDerivatives(
                bound.Length,
                bound.Any(term => term.ConstantOrder is null),
                terms.Any(term => term.IsWave)
            ) is
            { } refusal
        )
        {
            throw Refused(refusal);
        }

        if (_scheme.RefuseUnequalSteps() is { } unequal && !mesh.HasEqualSteps())
        {
            throw Refused(unequal);
        }

        _levels = new Levels(mesh, bound, _scheme.Offset, cancellation);
        _corrections = _scheme.Corrections(bound[0].Order(_levels.Time(1)));
        if (_corrections.Select(TimeScheme.CorrectionFault).FirstOrDefault(fault => fault is not null) is { } wrong)
        {
            throw new SolveException($"{wrong.Capitalized()}.");
        }

        SampledDerivative[] lower = [.. bound.Where((_, i) => !terms[i].IsWave)];
        Kernel = lower is [] ? null : _scheme.Kernel(_levels.Of(lower));
        Waves = [.. terms.Zip(bound).Where(pair => pair.First.IsWave).Select(pair => WaveOf(pair.First, pair.Second))];
    }

    /// <summary>The weights of the terms up to order 1, summed; null if there are none.</summary>
    public DiscreteKernel? Kernel { get; }

    /// <summary>The terms over order 1.</summary>
    public WaveKernels[] Waves { get; }

    public TimeMesh Mesh => _levels.Mesh;

    /// <summary>Whether the source is weighed between two levels, as u is.</summary>
    public bool SourceAtLevels => _scheme.Definition.SourceAtLevels && _levels.HasOffset;

    /// <summary>Doubts about this scheme on this mesh.</summary>
    public IEnumerable<string> Warnings => _scheme.Warning(Mesh) is { } warning ? [warning] : [];

    /// <summary>ν: level n takes the equation at t_{n−ν}.</summary>
    public double Offset(int n) => n > 0 ? _levels.Offset(n) : 0;

    /// <summary>t_{n−ν}.</summary>
    public double OffsetTime(int n) => _levels.Time(n);

    /// <summary>The weights of u^k − u⁰ in I^β of the piecewise linear interpolant, at t_{n−ν}.</summary>
    public DiscreteKernel MemoryKernel(double beta) =>
        new InterpolationKernel(_levels.Of([SampledDerivative.OfMemory(beta)]), Stencil.Hat, Stencil.Hat);

    /// <summary>The share of f(0) + g(u⁰) − L_h(0) u⁰ that the scheme adds to the right-hand side of step n.</summary>
    public double Correction(int n) => n <= _corrections.Length ? _corrections[n - 1] : 0;

    private SolveException Refused(string why) => new(_scheme.IsOwn ? $"{why.Capitalized()}." : $"The scheme {why}.");

    private WaveKernels WaveOf(DerivativeTerm term, SampledDerivative halved)
    {
        if (!_scheme.DifferencesFirst)
        {
            return new(
                _scheme.Kernel(_levels.Of([new(new(term.Order / 2, 1), "the derivative")])),
                _scheme.Kernel(_levels.Of([halved]))
            );
        }

        // L1's formula stands at t_n, and its weight half a step before.
        Expr weight = term.Weight.Substitute(name => name == "t" ? Expr.T - Mesh.Step(1) / 2 : null);
        var atLevels = new Levels(
            Mesh,
            [new(new(term.Order - 1, weight), "the derivative")],
            _ => 0,
            _levels.Cancellation
        );
        return new(Inner: null, new InterpolationKernel(atLevels, Stencil.Line, Stencil.Line));
    }
}

/// <summary>A term over order 1, as a derivative of a derivative v.</summary>
/// <param name="Inner">Takes u − tψ to v; null where v is the difference quotient.</param>
/// <param name="Outer">Takes v to the term, with its weight.</param>
internal sealed record WaveKernels(DiscreteKernel? Inner, DiscreteKernel Outer);
