using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>One term q(t) D_t^α(t), as formulas in t alone.</summary>
internal sealed record DerivativeTerm(Expr Order, Expr Weight);
