using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Which of a solve's eight errors a sweep shows, and in what units.</summary>
/// <param name="Norms">Those that tables show.</param>
/// <param name="AtFinalTime">False for the maximum over time.</param>
/// <param name="Relative">Whether each is divided by the same norm of the solution that it is measured against.</param>
internal sealed record ErrorMeasure(Norm[] Norms, bool AtFinalTime, bool Relative)
{
    private const double Rounding = 1e-13;

    /// <summary>The norm of `error` and of the verdict.</summary>
    public Norm Norm => Norms[0];

    /// <summary>As files and columns spell it.</summary>
    public static string NameOf(Norm norm) => norm.ToString().ToLowerInvariant();

    public double Absolute(SolveResult result, Norm norm) => (AtFinalTime ? result.Final : result.Worst)[norm];

    /// <summary>What an error is divided by: 1 unless errors are relative, and 0 for a norm that is only rounding, as sin π is.</summary>
    public double Scale(SolveResult result, Norm norm)
    {
        if (!Relative || result is not { ReferenceFinal: { } final, ReferenceWorst: { } worst })
        {
            return 1;
        }

        // A seminorm of a constant is rounding too. Max²/L2 is the solution's size over the root of the domain's length.
        ErrorNorms solution = AtFinalTime ? final : worst;
        bool isRounding = norm is Norm.H1 or Norm.Energy
            ? solution.H1 <= Rounding * Math.Max(worst.H1, worst.Max * worst.Max / worst.L2)
            : solution[norm] <= Rounding * worst[norm];

        // A solution that has truly decayed so far takes its error down with it.
        return isRounding && Absolute(result, norm) > solution[norm] ? 0 : solution[norm];
    }

    /// <summary>The error as it is shown. Null if it is relative to a solution whose norm is 0.</summary>
    public double? Error(SolveResult result, Norm norm)
    {
        double error = Absolute(result, norm) / Scale(result, norm);
        return double.IsFinite(error) ? error : null;
    }
}
