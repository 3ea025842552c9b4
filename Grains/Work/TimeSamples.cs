using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Work;

/// <summary>What can be told of an order or a weight, a formula in t alone, before there is a mesh.</summary>
internal static class TimeSamples
{
    // The gamma_opt of a varying order is read from these samples, so changing them changes solve ids.
    private const int Count = 32;
    private const double JustAfterStart = 1e-12;

    /// <summary>Its values across (0, T], or its one value if it does not vary.</summary>
    public static IEnumerable<double> Of(Formula formula, double finalTime, Func<string, double> valueOf)
    {
        int last = formula.Uses("t") ? Count : 0;
        for (int k = 0; k <= last; k++)
        {
            double time = finalTime * Math.Max((double)k / Count, JustAfterStart);
            yield return At(formula, time, valueOf);
        }
    }

    private static double At(Formula formula, double time, Func<string, double> valueOf)
    {
        try
        {
            return formula.Evaluate(name => name.Text == "t" ? time : valueOf(name.Text));
        }
        catch (FormulaException)
        {
            // A sum whose bounds are not whole has no value, and is refused as any other NaN is.
            return double.NaN;
        }
    }
}
