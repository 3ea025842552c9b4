namespace Subdiffusion.Solver.Time;

/// <summary>
/// The weights A of (2.1) on one mesh, summed over the terms: exactly, and from afar as decaying modes.
/// </summary>
internal abstract class DiscreteKernel(Levels levels)
{
    public Levels Levels { get; } = levels;

    /// <summary>Without modes, it takes the direct history.</summary>
    public virtual bool HasModes => true;

    /// <summary>The weight of increment k takes in the steps up to k + Lookahead.</summary>
    public virtual int Lookahead => 0;

    /// <summary>
    /// A^{(n)}_{n−k} for k = <paramref name="first"/>, <paramref name="first"/> + 1, …, at most to n.
    /// </summary>
    public abstract void Row(int n, int first, Span<double> row);

    /// <summary>
    /// How many modes a level needs for the steps that ended <paramref name="gap"/> or more before it.
    /// </summary>
    public abstract int ModesAlive(double gap);

    /// <summary>The slowest <paramref name="count"/> modes, for one history.</summary>
    public abstract IModes Modes(int count);
}
