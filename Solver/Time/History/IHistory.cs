using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Time;

/// <summary>The memory of the discrete derivative (2.1), for a vector of values. It knows nothing of space.</summary>
internal interface IHistory
{
    /// <summary>
    /// Where the caller writes u^n − u^{n−1} after <see cref="Recall"/>. It may share memory with a term of that
    /// forcing.
    /// </summary>
    Pinned Increment { get; }

    /// <summary>For n = 1, 2, …: adds −Σ_{k&lt;n} A^{(n)}_{n−k} (u^k − u^{k−1}) to the forcing.</summary>
    /// <returns>A^{(n)}_0.</returns>
    double Recall(int n, Combination forcing);
}
