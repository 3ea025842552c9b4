using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Sweeps;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Simulations;

public sealed class SimulationFileTests : IDisposable
{
    private const string Heat = "problem: {domain: [0, 1], initial: sin(pi*x)}\nalpha: 0.5\n";
    private const string Adaptive = "mesh: adaptive\ntolerance: 1e-2\n";

    private readonly Sandbox _sandbox = new();

    public void Dispose() => _sandbox.Dispose();

    [Theory]
    [InlineData(Heat + "mesh: adaptive", "needs a `tolerance`")]
    [InlineData(Heat + Adaptive + "scheme: l2", "does not go with the scheme `l2`")]
    [InlineData(Heat + Adaptive + "history: direct", "`history: direct`")]
    [InlineData(Heat + Adaptive + "reference: {N: 64}", "an `N` in `reference`")]
    [InlineData(Heat + Adaptive + "M: 2*N", "N is a result")]
    [InlineData(Adaptive + "alpha: 1.5\nproblem: {domain: [0, 1]}", "an order over 1")]
    [InlineData(Adaptive + "alpha: 0.5\nproblem: {domain: [0, 1], memory: {order: 0.5}}", "with `memory`")]
    [InlineData(Adaptive + "problem: {domain: [0, 1], derivatives: [{from: 0, to: 1}]}", "a distributed order")]
    [InlineData("N: 4\nalpha: 0.5\nproblem: {domain: [0, 1], source: noise()}", "only in a problem's `initial`")]
    [InlineData(Heat + "N: 4\nobserve: {p: {at: [2]}}", "outside the domain")]
    [InlineData(Heat + "N: 4\nobserve: {p: {max: u_y}}", "the domain is an interval")]
    [InlineData(Heat + "N: 4\nobserve: {p: {max: u, min: u}}", "exactly one of")]
    [InlineData(Heat + "N: 4\nobserve: {<b>: {max: u}}", "cannot name a quantity")]
    [InlineData(Heat + "N: 4\nsnapshots: [2]", "from 0 to T")]
    [InlineData(Heat + "N: 4\nM: 1500000\nsnapshots: [0, 1]", "limit of 2,000,000")]
    [InlineData(Heat + "N: [1, 2, 3, 4, 5, 6]\nM: 1500000\nsnapshots: [1]", "for one sweep")]
    public void What_cannot_be_done_is_refused_by_name(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<UsageException>(() => Plan(text)).Message);

    [Fact]
    public void A_parameter_keeps_the_name_of_a_new_key()
    {
        SweepPlan plan = Plan(
            Heat + "parameters: {tolerance: [0.1, 0.05], snapshots: 8}\nN: round(1/tolerance)\nM: snapshots"
        );
        Assert.Equal([10, 20], Assert.Single(plan.Series).Rows.Select(row => plan.Points[row].N));
    }

    [Fact]
    public void The_manual_s_sweeps_are_read() =>
        Assert.All(Repository.Blocks("docs/simulations.md", "yaml"), text => Assert.NotEmpty(Plan(text).Points));

    [Fact]
    public void Coarsening_loses_energy_and_keeps_the_maximum_principle()
    {
        string text = File.ReadAllText(Repository.At("sweeps/coarsening.yaml"));
        Frame results = Samples
            .Solved(Expander.Expand(new("test", text, ["M=16", "eps=0.4", "alpha=0.7", "tolerance=0.1"]), "test.yaml"))
            .Results;
        Assert.Equal(("falls", null), (results.Cell<string>("trend_energy", 0), results.Cell<string>("message", 0)));
        Assert.InRange(results.Cell<double?>("value_peak", 0)!.Value, 0.9, 1);
    }

    [Fact]
    public void A_table_of_values_has_seven_digits_each_and_predicts_no_order()
    {
        const string Sweep =
            "{problem: {domain: [0, 1], initial: 1.25, boundary: neumann}, alpha: 0.5, N: 4, M: 8, reference: none, "
            + "observe: {mass: {integral: u}, small: {max: 1e-9*u}}}";
        var text = new StringWriter();
        TextReport.Write(text, new Report(Samples.Solved(Plan(Sweep))), brief: false);
        Assert.Matches(@"4 +1\.250000 +1\.250000e-9", $"{text}");
        Assert.DoesNotContain("predicted", $"{text}");
    }

    [Fact]
    public void A_long_solve_counts_toward_the_progress_before_it_ends()
    {
        SweepPlan plan = Plan(Heat + "N: 64");
        var progress = new SweepProgress(new(new("id", plan.Definition.Source, 1, 1, 1, false, 1), 0));
        progress.Load(plan.Work, [null], now: 0);
        progress.Advance(plan.Work[0].Id, 0.25);

        SweepStatus status = progress.Status(SweepState.Running, 1, 1, TimeSpan.FromSeconds(10).Ticks);
        Assert.Equal(0.25, status.Fraction, 1e-12);
        Assert.Equal(30, status.SecondsLeft!.Value, 1e-9);
    }

    [Fact]
    public async Task A_value_at_a_point_gets_its_orders_on_given_and_on_chosen_steps()
    {
        _sandbox.Write(
            "price.yaml",
            """
            problem: {domain: [0, pi], exact: t^3*sin(x)}
            alpha: 0.5
            sigma: 3
            space: spectral
            M: 16
            mesh: [graded, adaptive]
            N: [64, 128, 256]
            tolerance: [1e-2, 1e-3]
            observe: {price: {at: [1]}}
            norm: price
            """
        );
        (await _sandbox.Run("run", "price.yaml", "--store", "store", "--out", "out", "--check")).Expect(0);

        Assert.Equal(["sharp", "within-tolerance"], _sandbox.Column("out/series.parquet", "verdict"));
        Assert.Equal([null, null, null, "bound", "bound"], _sandbox.Column("out/results.parquet", "criterion"));
        Assert.All(_sandbox.Column("out/series.parquet", "observed_order"), order =>
            Assert.Equal(1.5, (double)order!, 0.15)
        );
        Assert.All(_sandbox.Column("out/results.parquet", "abs(value_price - sin(1)) / final_price"), ratio =>
            Assert.Equal(1, (double)ratio!, 1e-9)
        );
        Assert.Empty(
            _sandbox.Query(
                "SELECT N FROM 'out/results.parquet' JOIN 'out/observations.parquet' USING (solve_id) GROUP BY N HAVING max(level) <> N OR abs(sum(tau) - 1) > 1e-12"
            )
        );
        Assert.Contains(
            "price against t: it only rises",
            (await _sandbox.Run("report", "out", "--format", "html")).Expect(0).Output
        );
    }

    [Needs(OwnPrograms.Python)]
    public async Task Meshio_reads_every_kind_of_field()
    {
        // Every space and scheme is exact for these, so a snapshot between two levels is too.
        _sandbox.Write(
            "fields.yaml",
            """
            alpha: 0.5
            N: 3
            reference: none
            snapshots: [0.5]
            cases:
              - {problem: {domain: [0, 1], exact: 1 + t*x}, M: 300}
              - {problem: {domain: [[0, 1], [0, 2]], exact: 1 + t*(x + 2*y)}, M: 60}
              - {problem: {domain: [[0, 1], [0, 2]], exact: 1 + t*(x + 2*y)}, M: 3, space: p2}
              - {problem: {domain: {vertices: [[0, 0], [2, 0], [0, 3]], triangles: [[1, 2, 3]]}, exact: 1 + t*(x + 2*y)}, M: 2, space: p2}
            """
        );
        (await _sandbox.Run("run", "fields.yaml", "--store", "store", "--out", "out", "--check")).Expect(0);
        Assert.All(_sandbox.Column("out/results.parquet", "error"), Assert.Null);

        _sandbox.Write(
            "read.py",
            """
            import glob, meshio, numpy as np
            for mesh in sorted(map(meshio.read, glob.glob('out/fields/*.vtu')), key=lambda m: len(m.points)):
                x, y, _ = mesh.points.T
                c = mesh.cells[0].data
                d = np.roll(c, -1, axis=1)
                area = (x[c] * y[d] - x[d] * y[c]).sum() / 2
                print(mesh.cells[0].type, len(x), len(c), f'{abs(area):.6f}', abs(mesh.point_data['u'] - 1 - x / 2 - y).max() < 1e-9)
            """
        );
        Ended read = await _sandbox.Start(OwnPrograms.Python, ["read.py"]).EndAsync();
        Assert.Equal(
            [
                "triangle 15 16 3.000000 True",
                "quad 49 36 2.000000 True",
                "line 301 300 0.000000 True",
                "quad 3721 3600 2.000000 True",
            ],
            read.Expect(0).Output.Trim().Split('\n')
        );
    }

    private static SweepPlan Plan(string text) => Expander.Expand(new("test", text, []), "test.yaml");
}
