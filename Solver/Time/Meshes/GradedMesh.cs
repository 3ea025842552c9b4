namespace Subdiffusion.Solver.Time;

/// <summary>t_k = T (k/N)^γ.</summary>
internal sealed class GradedMesh : MeshFamily
{
    public override MeshKind Kind => MeshKind.Graded;

    public override string Name => "graded";

    public override bool UsesGamma => true;

    public override TimeMesh Build(MeshSettings settings) =>
        new(settings.Steps, settings.FinalTime, k => Node(settings, k), "graded mesh");

    public override double FirstStep(MeshSettings settings) => Node(settings, 1);

    public override bool HasEqualSteps(MeshSettings settings) => settings.Gamma == 1;

    private static double Node(in MeshSettings settings, double k) =>
        settings.FinalTime * Math.Pow(k / settings.Steps, settings.Gamma);
}
