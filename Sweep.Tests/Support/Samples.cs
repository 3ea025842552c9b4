using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Support;

internal static class Samples
{
    public static SolveRequest Request(
        Problem problem,
        Scheme scheme,
        double alpha,
        TimeMesh mesh,
        int intervals,
        double sigma = 0.5
    ) =>
        new(problem, alpha, mesh, intervals)
        {
            Scheme = scheme,
            Parameters = new Dictionary<string, double> { ["sigma"] = sigma },
        };

    public static Problem Exactly(string exact, string diffusivity = "1", string reaction = "0") =>
        new()
        {
            Left = 0,
            Right = 1,
            Exact = Formula.Parse(exact),
            Diffusivity = Formula.Parse(diffusivity),
            Reaction = Formula.Parse(reaction),
        };

    public static double Between(this Random random, double low, double high) =>
        low + (high - low) * random.NextDouble();

    /// <summary>A mesh whose steps wander up and down, with τ_k/τ_{k+1} at most <paramref name="ratio"/>.</summary>
    public static TimeMesh Wandering(Random random, int steps, double ratio, double finalTime = 1)
    {
        var nodes = new double[steps + 1];
        double step = 1;
        for (int k = 1; k <= steps; k++, step *= Math.Pow(ratio, random.Between(-1, 1.2)))
        {
            nodes[k] = nodes[k - 1] + step;
        }

        return TimeMesh.FromNodes(Array.ConvertAll(nodes, t => finalTime * t / nodes[^1]));
    }

    public static double Error(this SolveResult result, string column) =>
        (column.StartsWith("final", StringComparison.Ordinal) ? result.Final : result.Worst)[
            Enum.Parse<Norm>(column[6..], ignoreCase: true)
        ];

    public static SweepPlan Plan(string text, params string[] overrides) =>
        Expander.Expand(new("test", text, overrides), "test.yaml");

    public static SolveSpec Spec(this WorkItem item) => item.ReadSpec();

    /// <summary>Solves a sweep in this process, with no silo.</summary>
    public static ResultSet Solved(string text, params string[] overrides) => Solved(Plan(text, overrides));

    public static ResultSet Solved(SweepPlan plan) =>
        ResultColumns.Of(
            new Analysis(
                plan,
                plan.Work.ToDictionary(
                    item => item.Id,
                    item => Subdiffusion.Grains.Solving.SolveRunner.Solve(item.Spec(), "test", default)
                )
            ),
            "pending",
            0
        );

    /// <summary>Of a sweep that may name a mesh beside <paramref name="path"/>.</summary>
    public static SweepPlan PlanAt(string path, string text, params string[] overrides) =>
        Expander.Expand(new("test", text, overrides), path);

    public static string SweepFile(string name) => File.ReadAllText(Repository.At($"sweeps/{name}.yaml"));
}
