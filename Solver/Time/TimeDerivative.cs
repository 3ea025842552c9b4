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

        var bound = new SampledDerivative[terms.Count];
        bool orderVaries = false;
        for (int i = 0; i < bound.Length; i++)
        {
            string name = bound.Length == 1 ? "the derivative" : $"derivative {i + 1}";
            bound[i] = new(terms[i].Order, terms[i].Weight, name);
            orderVaries |= bound[i].ConstantOrder is null;
        }

        if (_scheme.RefuseDerivatives(bound.Length, orderVaries) is { } refusal)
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

        Kernel = _scheme.Kernel(_levels);
    }

    public DiscreteKernel Kernel { get; }

    public TimeMesh Mesh => _levels.Mesh;

    /// <summary>Whether the source is weighed between two levels, as u is.</summary>
    public bool SourceAtLevels => _scheme.Definition.SourceAtLevels && _levels.HasOffset;

    /// <summary>Doubts about this scheme on this mesh.</summary>
    public IEnumerable<string> Warnings => _scheme.Warning(Mesh) is { } warning ? [warning] : [];

    /// <summary>ν: level n takes the equation at t_{n−ν}.</summary>
    public double Offset(int n) => n > 0 ? _levels.Offset(n) : 0;

    /// <summary>t_{n−ν}.</summary>
    public double OffsetTime(int n) => _levels.Time(n);

    /// <summary>The share of f(0) + g(u⁰) − L_h(0) u⁰ that the scheme adds to the right-hand side of step n.</summary>
    public double Correction(int n) => n <= _corrections.Length ? _corrections[n - 1] : 0;

    private SolveException Refused(string why) => new(_scheme.IsOwn ? $"{why.Capitalized()}." : $"The scheme {why}.");
}
