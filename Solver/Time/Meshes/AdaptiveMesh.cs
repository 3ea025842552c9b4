namespace Subdiffusion.Solver.Time;

/// <summary>Steps that the solve chooses as it goes. Beforehand it is one step, from 0 to T.</summary>
internal sealed class AdaptiveMesh : MeshFamily
{
    public override MeshKind Kind => MeshKind.Adaptive;

    public override string Name => "adaptive";

    public override TimeMesh Build(MeshSettings settings) => TimeMesh.FromNodes([0, settings.FinalTime]);

    /// <summary>Shorter than nearly any that is chosen, so that there is memory for the history.</summary>
    public override double FirstStep(MeshSettings settings) => 1e-40 * settings.FinalTime;

    public override bool HasEqualSteps(MeshSettings settings) => false;
}
