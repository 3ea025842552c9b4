using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Benchmarks;

/// <summary>Schemes that a user defines, with N = 2048 and spectral M = 32.</summary>
internal static class OwnSchemes
{
    private const string MeanOverStep =
        "if(k < n, omega(3 - alpha, t(n) - t(k-1)) - omega(3 - alpha, t(n) - t(k)) - omega(3 - alpha, t(n-1) - t(k-1))"
        + " + omega(3 - alpha, t(n-1) - t(k)), omega(3 - alpha, tau(n))) / (tau(n) * tau(k))";

    public static void Print()
    {
        Table.Begin("Schemes of your own, N = 2048 and spectral M = 32");
        Row("a stencil of four levels, γ = 3", new() { Stencil = [-3, -2, -1, 0] }, 3);
        Row("BDF3 by its generating function", new() { Generating = "((1-z) + (1-z)^2/2 + (1-z)^3/3)^alpha" }, 1);
        Row("L1⁺ by its weights, γ = 1", new() { Weight = MeanOverStep, Offset = "0.5" }, 1);
        Row("L1⁺ by its weights, γ = 9", new() { Weight = MeanOverStep, Offset = "0.5" }, 9);
    }

    private static void Row(string work, SchemeDefinition definition, double gamma)
    {
        SolveRequest request = Solves.Standard() with
        {
            Alpha = 0.4,
            Mesh = TimeMesh.Graded(2048, gamma),
            Space = SpaceMethod.Spectral,
            Intervals = 32,
            History = HistoryMethod.Direct,
            OwnScheme = TimeScheme.Own(definition, new Dictionary<string, double>()),
        };
        Table.Row(work, $"{Solves.Median(request, runs: 3):0.00} s");
    }
}
