namespace Subdiffusion.Solver.Time;

/// <summary>The values that pick one mesh of a family. A family reads only those that it says it uses.</summary>
internal readonly record struct MeshSettings(int Steps, double FinalTime)
{
    public double Gamma { get; init; }

    /// <summary>T₀, where the graded start ends.</summary>
    public double GradedUntil { get; init; }

    public long Seed { get; init; }

    public Formula? Map { get; init; }

    /// <summary>The values of the names in <see cref="Map"/>.</summary>
    public IReadOnlyDictionary<string, double>? Parameters { get; init; }
}

/// <summary>One way of placing N steps on [0, T].</summary>
internal abstract class MeshFamily
{
    public abstract MeshKind Kind { get; }

    /// <summary>As sweep files and result columns spell it.</summary>
    public abstract string Name { get; }

    public virtual bool UsesGamma => false;

    public virtual bool UsesGradedUntil => false;

    public virtual bool UsesSeed => false;

    public virtual bool UsesMap => false;

    /// <exception cref="SolveException">The nodes do not increase.</exception>
    public abstract TimeMesh Build(MeshSettings settings);

    /// <summary>t_1, without building the mesh.</summary>
    public abstract double FirstStep(MeshSettings settings);

    /// <summary>About the shortest step, which sets the memory of the fast history.</summary>
    public virtual double ShortestStep(MeshSettings settings) => FirstStep(settings);

    /// <summary>Whether all steps are equal, without building the mesh.</summary>
    public abstract bool HasEqualSteps(MeshSettings settings);
}
