using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;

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

    /// <summary>Those that tables show, as columns spell them. Where one is an observed quantity, <see cref="Norms"/> has the norm that converges most like it.</summary>
    public string[] Names { get; private init; } = Array.ConvertAll(Norms, NameOf);

    /// <summary>The quantities among them, each with its place in `observe`.</summary>
    public Dictionary<string, int> Quantities { get; private init; } = [];

    /// <summary>The place of the quantity that gives `error`; null if a norm does.</summary>
    public int? Quantity => Quantities.TryGetValue(Names[0], out int place) ? place : null;

    public static ErrorMeasure Of(string[] names, Quantity[] observed, bool atFinalTime, bool relative)
    {
        Dictionary<string, Norm> norms = Enum.GetValues<Norm>().ToDictionary(NameOf);
        Dictionary<string, int> quantities = names
            .Except(norms.Keys)
            .ToDictionary(name => name, name => Array.FindIndex(observed, one => one.Name == name));
        return new(Array.ConvertAll(names, NormOf), atFinalTime, relative) { Names = names, Quantities = quantities };

        Norm NormOf(string name) =>
            !quantities.TryGetValue(name, out int place) ? norms[name]
            : observed[place].Kind == ObservableKind.Integral ? Norm.L2
            : Norm.Max;
    }

    /// <summary>An outcome with a quantity's gap in the place of every norm, so that it is measured and judged as they are.</summary>
    public static Outcome? InTermsOf(int? quantity, Outcome? outcome)
    {
        if (quantity is not { } place || outcome?.Result is not { } result)
        {
            return outcome;
        }

        Observed? observed = outcome.Simulation?.Quantities.ElementAtOrDefault(place);
        return outcome with
        {
            Result = result with
            {
                Worst = Each(observed?.Gap?.Worst),
                Final = Each(observed?.Gap?.Final),
                ReferenceWorst = Each(observed?.Reference?.Worst),
                ReferenceFinal = Each(observed?.Reference?.Final),
            },
        };

        static ErrorNorms Each(double? known) =>
            (known ?? double.NaN) is var value ? new(value, value, value, value) : default;
    }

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
