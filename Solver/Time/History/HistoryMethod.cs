namespace Subdiffusion.Solver;

/// <summary>How the history sum of the Caputo derivative is formed.</summary>
public enum HistoryMethod
{
    /// <summary>
    /// By a sum of exponentials, good to a relative 5e-13: O(log N) work and memory for each node and step.
    /// </summary>
    Fast,

    /// <summary>As the paper writes it: O(N) work and memory for each node and step.</summary>
    Direct,
}
