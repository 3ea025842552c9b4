using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Which of a solve's eight errors a sweep shows, and in what units.</summary>
/// <param name="Norms">Those that tables show.</param>
/// <param name="AtFinalTime">False for the maximum over time.</param>
/// <param name="Relative">Whether each is divided by the same norm of the solution that it is measured against.</param>
internal sealed record ErrorMeasure(Norm[] Norms, bool AtFinalTime, bool Relative)
{
    /// <summary>The norm of `error` and of the verdict.</summary>
    public Norm Norm => Norms[0];

    /// <summary>As files and columns spell it.</summary>
    public static string NameOf(Norm norm) => norm.ToString().ToLowerInvariant();

    public double Absolute(SolveResult result, Norm norm) => (AtFinalTime ? result.Final : result.Worst)[norm];

    /// <summary>What an error is divided by: 1 unless errors are relative.</summary>
    public double Scale(SolveResult result, Norm norm)
    {
        ErrorNorms? solution = AtFinalTime ? result.ReferenceFinal : result.ReferenceWorst;
        return Relative && solution is { } norms ? norms[norm] : 1;
    }

    /// <summary>The error as it is shown. Null if it is relative to a solution whose norm is 0.</summary>
    public double? Error(SolveResult result, Norm norm)
    {
        double error = Absolute(result, norm) / Scale(result, norm);
        return double.IsFinite(error) ? error : null;
    }
}
