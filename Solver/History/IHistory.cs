using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.History;

/// <summary>The memory of the discrete Caputo derivative (2.1), for a vector of values. It knows nothing of space.</summary>
internal interface IHistory
{
    /// <summary>Begins level n, for n = 1, 2, …: adds −Σ_{k&lt;n} A^{(n)}_{n−k} (u^k − u^{k−1}) to <paramref name="forcing"/>.</summary>
    /// <returns>
    /// A^{(n)}_0, and the level's slot. The slot is a term of the forcing, with coefficient −1, so the caller may subtract more into it;
    /// before the next level, the caller overwrites it with u^n − u^{n−1}.
    /// </returns>
    (double Leading, Pinned Slot) Begin(int n, Combination forcing);
}
