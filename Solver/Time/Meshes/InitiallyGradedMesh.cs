namespace Subdiffusion.Solver.Time;

/// <summary>The mesh (1.4): graded on [0, T₀], then equal steps.</summary>
internal class InitiallyGradedMesh : MeshFamily
{
    public override MeshKind Kind => MeshKind.InitiallyGraded;

    public override string Name => "initially-graded";

    public override bool UsesGamma => true;

    public override bool UsesGradedUntil => true;

    public static double DefaultGradedUntil(double gamma, double finalTime) =>
        finalTime * Math.Min(1 / gamma, Math.Pow(2, -gamma));

    public override TimeMesh Build(MeshSettings settings)
    {
        int graded = GradedSteps(settings);
        if (graded >= settings.Steps)
        {
            return new GradedMesh().Build(settings);
        }

        double until = settings.GradedUntil;
        Func<double, double> share = Remainder(settings.Steps - graded, settings);
        return new(settings.Steps, settings.FinalTime, Node, $"{Name.Replace('-', ' ')} mesh");

        double Node(double k) =>
            k <= graded
                ? until * Math.Pow(k / graded, settings.Gamma)
                : until + (settings.FinalTime - until) * share(k - graded);
    }

    public override double FirstStep(MeshSettings settings)
    {
        int graded = GradedSteps(settings);
        double until = graded >= settings.Steps ? settings.FinalTime : settings.GradedUntil;
        return until * Math.Pow(graded, -settings.Gamma);
    }

    public override bool HasEqualSteps(MeshSettings settings)
    {
        int graded = GradedSteps(settings);
        bool joinsEvenly = TimeMesh.IsEvenNode(settings.GradedUntil / settings.FinalTime, graded, settings.Steps);
        return settings.Gamma == 1 && (graded >= settings.Steps || joinsEvenly);
    }

    /// <summary>N₀ of (1.4).</summary>
    protected static int GradedSteps(MeshSettings settings)
    {
        if (settings.GradedUntil >= settings.FinalTime)
        {
            return settings.Steps;
        }

        double gamma = settings.Gamma;
        double until = settings.GradedUntil;
        double quotient = gamma * settings.Steps * until / (settings.FinalTime + (gamma - 1) * until);

        // The 1e-9 keeps rounding from adding a step where the quotient is a whole number.
        return (int)Math.Clamp(Math.Ceiling(quotient - 1e-9), 1, Math.Max(1, settings.Steps - 1));
    }

    /// <summary>The share of [T₀, T] that the first k of its <paramref name="steps"/> cover.</summary>
    protected virtual Func<double, double> Remainder(int steps, MeshSettings settings) => k => k / steps;
}
