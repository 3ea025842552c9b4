using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Grains;

/// <summary>A silo books memory by the estimate, so it must be an upper one.</summary>
public class CostTests
{
    private const string Line = "problem: {domain: [0, 1], ";
    private const string Square = "problem: {domain: [[0, 1], [0, 1]], ";

    // All that a solve allocates, garbage too, is more than it ever holds at once.
    [Theory]
    [InlineData("problem: example1", "N: 24\nM: 300000\ngamma: 5\nreduction: off")]
    [InlineData("problem: example1", "N: 40\nM: 200000\nmesh: {map: 1 - (1 - s)^8}\nreduction: off")]
    [InlineData("problem: example1", "N: 500\nM: 30000")]
    [InlineData(Line + "source: sin(x*t)}", "N: 10\nM: 100000\nrelative: true")]
    [InlineData(Line + "velocity: x, nonlinear: u*u_x*x, boundary: neumann, exact: t*x^2}", "N: 10\nM: 100000")]
    [InlineData(Line + "nonlinear: u^2, exact: t*x^2}", "N: 2\nM: 400\nspace: spectral")]
    [InlineData(Square + "boundary: periodic, initial: sin(2*pi*x)}", "N: 10\nM: 256\nreduction: off")]
    [InlineData(Square + "diffusivity: 1 + x*y*t, velocity: [y, x], nonlinear: u^2, exact: t*x*y}", "N: 2\nM: 256")]
    [InlineData(Square + "diffusivity: 1 + x*y, exact: t^2*sin(x*y)}", "N: 100\nM: 100")]
    [InlineData(Square + "velocity: [y, x], exact: t*x*y}", "N: 2\nM: 128\nspace: spectral")]
    public void A_solve_allocates_less_than_its_estimate(string problem, string settings)
    {
        WorkItem item = Samples.Plan($"{problem}\nalpha: 0.5\nsigma: 0.5\n{settings}").Points[0].Item;
        SolveRequest request = item.Spec().ToRequest();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Solve.Run(request);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, item.Bytes);
    }

    [Theory]
    [InlineData(0.02, "0.03")]
    [InlineData(0.05, "0")]
    public void A_difference_of_parameters_costs_what_its_value_does(double q, string velocity)
    {
        string parameters = FormattableString.Invariant($"parameters: {{r: 0.05, q: {q}}}");
        Assert.Equal(Bytes(velocity, ""), Bytes("r - q", parameters));

        static long Bytes(string velocity, string parameters) =>
            Samples
                .Plan($"{Line}velocity: {velocity}, exact: t*x}}\n{parameters}\nalpha: 0.5\nN: 500\nM: 30000")
                .Points[0]
                .Item.Bytes;
    }

    // Vectors just over a power of two long, which a pool would round up to nearly twice that.
    // A silo offers at least three quarters of its heap, so this heap is the least in which it takes the solve.
    [Fact]
    public async Task The_direct_history_runs_in_the_least_heap_that_admits_it()
    {
        const string Sweep = "problem: example1\nalpha: 0.5\nsigma: 0.5\nN: 400\nM: 66000\nhistory: direct";
        using var sandbox = new Sandbox();
        long heap = Samples.Plan(Sweep).Points[0].Item.Bytes * 27 / 20;
        sandbox.Environment["DOTNET_GCHeapHardLimit"] = $"{heap:x}";
        Ended run = await sandbox.Run("run", sandbox.Write("sweep.yaml", Sweep), "--jobs", "1");
        Assert.Contains("1 point: 1 ok", run.Expect(0).Output);
    }
}
