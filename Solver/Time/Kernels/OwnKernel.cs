using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>The weights of a user's scheme, which are checked as they are used. It belongs to one thread.</summary>
internal abstract class OwnKernel(Levels levels) : DiscreteKernel(levels)
{
    public sealed override bool HasModes => false;

    /// <exception cref="SolveException">A weight is not finite, or the leading one is not positive.</exception>
    public sealed override void Row(int n, int first, Span<double> row)
    {
        row.Clear();
        double t = Levels.Time(n);
        for (int term = 0; term < Levels.Terms.Length; term++)
        {
            Levels.Cancellation.ThrowIfCancellationRequested();
            AddTerm(term, Levels.Terms[term].Order(t), Levels.Terms[term].Weight(t), n, first, row);
        }

        for (int i = 0; i < row.Length; i++)
        {
            if (!double.IsFinite(row[i]))
            {
                throw NotFinite(n, first + i);
            }
        }

        if (first + row.Length > n && row[n - first] <= 0)
        {
            throw new SolveException(
                Invariant($"The scheme's leading weight, that of u^n − u^(n−1), is {row[n - first]:G6} at n = {n}, ")
                    + "but must be positive."
            );
        }
    }

    public sealed override int ModesAlive(double gap) => throw NoModes();

    public sealed override IModes Modes(int count) => throw NoModes();

    protected static SolveException NotFinite(int n, int k) =>
        new(Invariant($"The scheme's weight of u^k − u^(k−1) is not finite at n = {n} and k = {k}."));

    /// <summary>Adds <paramref name="factor"/> times the weights of one derivative, whose order is this at level n.</summary>
    protected abstract void AddTerm(int term, double order, double factor, int n, int first, Span<double> row);

    private static InvalidOperationException NoModes() => new("A user's scheme takes the direct history.");
}
