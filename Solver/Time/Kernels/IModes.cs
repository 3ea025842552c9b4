using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// A kernel as a sum over modes, in the records that <see cref="ModeKernel"/> takes. For an increment k of one block
/// and a level n of the next, A^{(n)}_{n−k} = Σ Spread[n]·Fold[k], and each block between them brings a factor Decay.
/// This need not hold for the pairs that the seam joins.
/// </summary>
internal interface IModes
{
    /// <summary>
    /// Fills the first <paramref name="active"/> records, for the block that ends at level <paramref name="end"/> &lt;
    /// N and the block after it. The records are as the call before left them.
    /// </summary>
    void Weigh(int end, int active, Span<double> records);
}
