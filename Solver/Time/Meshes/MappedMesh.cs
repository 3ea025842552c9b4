using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Solver.Time;

/// <summary>t_k = T·map(k/N), where the formula in s rises from 0 at s = 0 to 1 at s = 1.</summary>
internal sealed class MappedMesh : MeshFamily
{
    public override MeshKind Kind => MeshKind.Map;

    public override string Name => "map";

    public override bool UsesMap => true;

    public override TimeMesh Build(MeshSettings settings)
    {
        Tape map = Compile(settings);
        double start = InitialLimit.At(map, 0);
        double end = map.At(0, 1);
        string name = $"mesh map `{settings.Map}`";
        if (!(Math.Abs(start) <= 1e-12 && Math.Abs(end - 1) <= 1e-12))
        {
            throw new SolveException(
                $"The {name} must increase from 0 at s = 0 to 1 at s = 1, "
                    + Invariant($"but goes from {start:G6} to {end:G6}.")
            );
        }

        return new(settings.Steps, settings.FinalTime, k => settings.FinalTime * map.At(0, k / settings.Steps), name);
    }

    /// <summary>
    /// For a map that gives no usable value, the uniform step: building the mesh will name the fault.
    /// </summary>
    public override double FirstStep(MeshSettings settings)
    {
        double uniform = 1.0 / settings.Steps;
        double first = Compile(settings).At(0, uniform);
        return settings.FinalTime * (first is > 0 and <= 1 ? first : uniform);
    }

    /// <summary>Of a sample of the steps, with the first and the last.</summary>
    public override double ShortestStep(MeshSettings settings)
    {
        Tape map = Compile(settings);
        double shortest = FirstStep(settings);
        for (int k = settings.Steps; k > 1; k -= 1 + settings.Steps / 32)
        {
            double step =
                settings.FinalTime * (map.At(0, (double)k / settings.Steps) - map.At(0, (k - 1.0) / settings.Steps));
            shortest = step > 0 ? Math.Min(shortest, step) : shortest;
        }

        return shortest;
    }

    /// <summary>Judged from a sample of the nodes, since there may be millions.</summary>
    public override bool HasEqualSteps(MeshSettings settings)
    {
        Tape map = Compile(settings);
        int stride = 1 + settings.Steps / 100;
        for (int k = 1; k < settings.Steps; k += stride)
        {
            if (!TimeMesh.IsEvenNode(map.At(0, (double)k / settings.Steps), k, settings.Steps))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The map, with s in the place of t.</summary>
    private static Tape Compile(MeshSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings.Map);
        return new(settings.Map.Bind(ValueOf));

        Expr? ValueOf(string name) =>
            name switch
            {
                "s" => Expr.T,
                "T" => settings.FinalTime,
                _ => Formula.Lookup(settings.Parameters, name),
            };
    }
}
