using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// The time-weighted scheme (2.3), one level at a time:
/// A₀ (u^n − u^{n−1}) + L_h u^{n−ν} = g + f(t_{n−ν}) − Σ_{k&lt;n} A_{n−k} (u^k − u^{k−1}).
/// Waves and memory terms add to both sides.
/// </summary>
internal sealed class Stepper
{
    private readonly ISpace _space;
    private readonly TimeDerivative _derivative;
    private readonly IHistory[] _histories;
    private readonly (MemoryHistory History, Tape Weight)[] _memories;
    private readonly Combination _past = new();

    public Stepper(
        ISpace space,
        BoundProblem problem,
        TimeDerivative derivative,
        HistoryMethod method,
        Workspace workspace
    )
    {
        _space = space;
        _derivative = derivative;
        IEnumerable<IHistory> waves = derivative.Waves.Select(wave => new WaveHistory(
            wave,
            HistoryOf,
            space.StartVector(problem.InitialRate),
            workspace
        ));
        _histories = derivative.Kernel is { } lower ? [HistoryOf(lower), .. waves] : [.. waves];
        _memories = Array.ConvertAll(problem.Equation.Memory, term =>
            (MemoryOf(-((Number)term.Order).Value), new Tape(term.Weight))
        );

        IHistory HistoryOf(DiscreteKernel kernel) => Histories.Create(kernel, method, space.Width, workspace);

        MemoryHistory MemoryOf(double beta)
        {
            DiscreteKernel kernel = derivative.MemoryKernel(beta);
            return new(beta, kernel, HistoryOf(kernel), space.StartVector(problem.Initial), workspace);
        }
    }

    public TimeMesh Mesh => _derivative.Mesh;

    /// <summary>n, the last level reached.</summary>
    public int Level { get; private set; }

    public void Advance()
    {
        int n = ++Level;
        double offsetTime = _derivative.OffsetTime(n);
        double leading = 0;
        _past.Clear();
        foreach (IHistory history in _histories)
        {
            leading += history.Recall(n, _past);
        }

        List<LocalMemory>? local = null;
        foreach ((MemoryHistory history, Tape weight) in _memories)
        {
            double own = history.Recall(n);
            if (weight.Expression.HasSpace)
            {
                (local ??= []).Add(new(weight.Expression, own, history.Past));
            }
            else
            {
                double uniform = weight.At(0, offsetTime);
                leading += uniform * own;
                _past.Add(uniform, history.Past);
            }
        }

        var level = new Level(Mesh[n], _derivative.Offset(n), offsetTime, leading)
        {
            Correction = _derivative.Correction(n),
            EarlierSourceTime = _derivative.SourceAtLevels ? Mesh[n - 1] : null,
            Memory = local,
        };
        Pinned increment = _histories[0].Increment;
        _space.Step(level, _past, increment);

        foreach (IHistory other in _histories.AsSpan(1))
        {
            increment.Span.CopyTo(other.Increment.Span);
        }

        foreach ((MemoryHistory history, _) in _memories)
        {
            history.Record(increment);
        }
    }
}
