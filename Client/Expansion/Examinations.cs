using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Expansion;

/// <summary>Examines each distinct problem once, for planning and judging, whatever its schemes and meshes.</summary>
internal static class Examinations
{
    private static readonly Memo<ProblemKey, Examination?> Known = new();

    /// <summary>Null for a problem that cannot be bound, whose solves all fail and say why.</summary>
    public static Examination? Of(SolveSpec spec) => Known.Of(new ProblemKey(spec), () => Examine(spec));

    private static Examination? Examine(SolveSpec spec)
    {
        try
        {
            return new(spec.ToEquation());
        }
        catch (SolveException)
        {
            return null;
        }
    }
}
