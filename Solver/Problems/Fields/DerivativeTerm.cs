using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>One term q D_t^α. A negative order is the integral I^−α, and only then may q depend on x and y.</summary>
internal sealed record DerivativeTerm(Expr Order, Expr Weight)
{
    /// <summary>For a distributed order, the least order. The order is then the highest, and the weight a density in <see cref="Expr.S"/>.</summary>
    public Expr? From { get; init; }

    /// <summary>Whether it is one node of a distributed order, whose density may vanish.</summary>
    public bool IsNode { get; init; }

    public bool IsWave => Order is Number { Value: > 1 };
}
