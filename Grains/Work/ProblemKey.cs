namespace Subdiffusion.Grains.Work;

/// <summary>Equal for the solves that have one equation, whatever their schemes and meshes.</summary>
internal sealed record ProblemKey(
    ProblemText Problem,
    (double, double, double?, double?) Domain,
    double FinalTime,
    double Alpha,
    string Values
)
{
    public ProblemKey(SolveSpec spec)
        : this(
            spec.Problem,
            (spec.Left, spec.Right, spec.Bottom, spec.Top),
            spec.FinalTime,
            spec.Alpha,
            spec.Values is null ? "" : string.Join(' ', spec.Values)
        ) { }
}
