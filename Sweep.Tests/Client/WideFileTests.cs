using System.Globalization;
using System.Text.RegularExpressions;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

/// <summary>Reading the wider equation, and the keys that came with it.</summary>
public class WideFileTests
{
    private const string Line = "domain: [0, 1]";
    private const string Square = "domain: [[0, 1], [0, 1]]";
    private const string Sizes = "\nalpha: 0.5\nN: 8\n";
    private const string Known = $"problem: {{{Line}, exact: t^2*sin(x)}}\nalpha: 0.5\n";

    [Theory]
    [InlineData($"{Line}, exact: t*y", "", "y}", "coordinate only")]
    [InlineData($"{Line}, exact: t*sin(πx)", "", "πx", "write `π*x`")]
    [InlineData($"{Line}, reaction: 1 - u", "", "u}", "only in `nonlinear`")]
    [InlineData($"{Line}, nonlinear: u*u_y", "", "u_y", "on a rectangle")]
    [InlineData($"{Line}, velocity: [1, 2]", "", "[1, 2]", "one formula")]
    [InlineData($"{Square}, velocity: 3", "", "3", "two formulas")]
    [InlineData("domain: [[0, 1], [2, 1]]", "", "0, 1", "the domain in y is [2, 1]")]
    [InlineData("domain: [[0, 1], [0, 1], [0, 1]]", "", "[[", "no third direction")]
    [InlineData("domain: [[0, 1], 2]", "", "2", "two values")]
    [InlineData($"{Line}, boundary: {{left: periodic}}", "", "periodic", "`right` is not")]
    [InlineData($"{Square}, boundary: {{top: periodic, bottom: 0}}", "", "periodic", "`bottom` is not")]
    [InlineData($"{Line}, boundary: {{top: neumann}}", "", "neumann", "an interval has no `top`")]
    [InlineData($"{Square}, boundary: [0, 7]", "", "[0, 7]", "names its sides")]
    [InlineData($"{Line}, boundary: nuemann", "", "nuemann", "did you mean `neumann`?")]
    [InlineData($"{Line}, boundary: robin", "", "robin", "needs its `transfer`")]
    [InlineData($"{Line}, boundary: {{type: neumann, transfer: 2}}", "", "2", "only a robin side")]
    [InlineData($"{Line}, boundary: {{type: periodic, value: 2}}", "", "2", "has no `value`")]
    [InlineData($"{Line}, derivatives: [{{order: 2.5}}]", "", "2.5", "from 0 to 2")]
    [InlineData($"{Line}, derivatives: [{{order: 0.5 + t}}]", "", "0.5", "from 0 to 1 if it varies in t")]
    [InlineData($"{Line}, derivatives: [{{order: 0.5, weight: 0.7 - t}}]", "", "0.5", "the weight")]
    [InlineData($"{Line}, derivatives: [{{order: x/2}}]", "", "x/2", "on t alone")]
    [InlineData($"{Line}, derivatives: [{{weight: 2}}]", "", "{weight", "no `order`")]
    [InlineData($"{Line}, derivatives: [{{order: 0.5}}]", "diagnostics: true", "0.5", "`diagnostics` are for one")]
    [InlineData($"{Line}, derivatives: [{{order: 1}}, {{order: 0.5}}]", "scheme: fraccn", "fraccn", "one derivative")]
    [InlineData($"{Line}, derivatives: [{{order: t/2}}]", "scheme: cq-bdf1", "cq-bdf1", "varies in t")]
    [InlineData(Line, "scheme: [l1, cq-bdf2]\ngamma: 2", "cq-bdf2", "needs equal steps")]
    [InlineData(Line, "space: spectral\nM: 513", "513", "limit of 512")]
    [InlineData(Square, "M: 20000", "20000", "limit of 8 GB")]
    [InlineData(Line, "reference: exact", "exact", "no `exact`")]
    [InlineData(Line, "reference: fine", "fine", "{N: 4096}")]
    [InlineData(Line, "reference: {N: 8*N}", "8*N", "a plain number")]
    [InlineData(Line, "table: {order: finer}", "order", "did you mean `orders`?")]
    [InlineData(Line, "cases: [{relative: true}]", "relative", "at the top of the file")]
    public void A_fault_is_told_at_its_place(string problem, string lines, string culprit, string message)
    {
        string text = $"problem: {{{problem}}}\n{lines}{Sizes}";
        string refusal = Refusal(text);
        int[] place = [.. refusal.Split(':')[1..3].Select(int.Parse)];

        Assert.Contains(message, refusal);
        Assert.StartsWith(culprit, text.Split('\n')[place[0] - 1][(place[1] - 1)..]);
        Assert.DoesNotContain('\n', refusal);
    }

    [Theory]
    [InlineData(Line, "differences", 2000)]
    [InlineData(Square, "differences", 128)]
    [InlineData(Line, "spectral", 32)]
    [InlineData(Square, "spectral", 32)]
    public void M_has_the_default_of_its_grid(string domain, string space, int intervals) =>
        Assert.Equal(intervals, Plan($"problem: {{{domain}}}\nspace: {space}{Sizes}").Points.Single().M);

    [Theory]
    [InlineData("linearization=none,lagged")]
    [InlineData("space=differences")]
    [InlineData("reduction=auto")]
    [InlineData("reference=exact")]
    [InlineData("norm=l2,max")]
    [InlineData("table={orders: finer, seconds: true}")]
    [InlineData($"problem={{{Line}, exact: t^2*sin(x), nonlinear: 0, velocity: 0, boundary: dirichlet}}")]
    public void What_has_no_effect_keeps_the_id(string change) =>
        Assert.Equal(Id(Known + "N: 8"), Id(Known + "N: 8", change));

    [Fact]
    public void What_has_an_effect_changes_the_id()
    {
        const string Text = $"problem: {{{Line}, exact: t^2*sin(x)}}\nM: 32{Sizes}";
        string[] changes =
        [
            "N=8",
            "space=spectral",
            "reduction=off",
            "reference=two-mesh",
            "reference={N: 16}",
            "relative=true",
        ];
        Assert.Distinct(changes.Select(change => Id(Text, change)));
        Assert.Equal(Id(Text, "history=direct"), Id(Text, "history=direct", "reduction=off"));
    }

    [Fact]
    public void Listed_derivatives_need_no_alpha_and_grade_by_their_highest_order()
    {
        const string Text = $$"""
            problem: {{{Line}}, T: 2, derivatives: [{order: 0.2}, {order: k + t/4}]}
            parameters: {k: 0.25}
            sigma: 0.5
            gamma: gamma_opt
            N: 8
            """;
        Point point = Plan(Text).Points.Single();

        Assert.Null(point.Alpha);
        Assert.Equal((2 - 0.75) / 0.5, point.Gamma);
        Assert.Equal(point.Item.Id, Id(Text, "alpha=0.3"));
        Assert.Contains("this needs `alpha`", Refusal(Text, "sigma=alpha"));
    }

    [Theory]
    [InlineData("y")]
    [InlineData("u")]
    [InlineData("u_x")]
    [InlineData("space")]
    [InlineData("step")]
    [InlineData("sum")]
    [InlineData("neumann")]
    [InlineData("periodic")]
    [InlineData("linearization")]
    [InlineData("reference")]
    [InlineData("table")]
    public void A_parameter_keeps_a_name_that_gained_a_meaning(string name)
    {
        const string Text = """
            problem: {domain: [0, 1], diffusivity: 1 + K*x, source: t*K, initial: K, boundary: K}
            parameters: {K: 1}
            alpha: 0.5
            N: 4
            M: 8
            """;
        Frame expected = Solved(Text, "K=2,3").Results;
        Frame actual = Solved(Text.Replace("K", name), $"{name}=2,3").Results;

        Assert.Equal([2, 3], actual.Get<double?>($"param_{name}"));
        Assert.All(actual.Get<double?>("error"), error => Assert.True(error > 0));
        Assert.Equal(expected.Get<double?>("error"), actual.Get<double?>("error"));
    }

    [Theory]
    [InlineData("N: [10, 24]", "N", 100, 120)]
    [InlineData("N: [16, 64]", "N", 64, 128)]
    [InlineData("N: [16, 64]", "N", 32, 128)]
    [InlineData("N: 4\nM: [6, 8]", "M", 50, 72)]
    [InlineData("N: 4\nM: [6, 9]\nspace: spectral", "M", 8, 18)]
    public void A_fine_solve_that_does_not_suit_is_refused_with_one_that_does(
        string axes,
        string axis,
        int given,
        int mend
    )
    {
        Assert.Contains($"{axis} = {mend} would do", Refusal(Known + axes, $"reference={{{axis}: {given}}}"));
        Frame results = Solved(Known + axes, $"reference={{{axis}: {mend}}}").Results;
        Assert.All(results.Get<string>("error_kind"), kind => Assert.Equal("reference", kind));
        Assert.All(results.Get<double?>("error"), error => Assert.True(error > 0));
    }

    [Theory]
    [InlineData("graded")]
    [InlineData("initially-graded")]
    [InlineData("random")]
    public void A_fine_solve_gives_nearly_the_true_error(string mesh)
    {
        string text = $"{Known}mesh: {mesh}\ngamma: 1.5\nN: [6, 12]\nspace: spectral\nM: 12";
        double?[] exact = Solved(text).Results.Get<double?>("error");
        double?[] estimated = Solved(text, "reference={N: 1200}").Results.Get<double?>("error");
        Assert.All(exact.Zip(estimated), pair => Near.Equal(pair.First!.Value, pair.Second!.Value, 0.005));
    }

    [Fact]
    public void Two_meshes_can_stand_beside_an_exact_solution()
    {
        Point point = Plan(Known + "N: 8\nreference: two-mesh").Points.Single();
        Assert.Equal(ErrorReference.FinerInTime, point.Spec.Reference);
        Assert.NotNull(point.Spec.Problem.Formulas.Exact);
    }

    [Theory]
    [InlineData("t*sin(n*pi*x)", "1:40: in `exact`, `n` is read as N")]
    [InlineData("t*sin(m*pi*x)", "1:40: in `exact`, `m` is read as M")]
    [InlineData("t*x*E", "1:38: in `exact`, `E` is read as Euler's number")]
    [InlineData("t*x*e*N*1E3", null)]
    [InlineData("'sum(n, 1, 3, t*sin(n*x))'", null)]
    public void A_name_that_is_read_as_something_else_gets_a_warning(string exact, string? warning)
    {
        IReadOnlyList<string> warnings = Plan($"problem: {{{Line}, exact: {exact}}}\nM: 2*n{Sizes}").Warnings;
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, told => Assert.StartsWith($"test.yaml:{warning}", told));
    }

    [Theory]
    [InlineData("0.1:0.2:0.9", 0.1, 0.3, 0.5, 0.7, 0.9)]
    [InlineData("0.1:0.9:0.4", 0.1, 0.5, 0.9)]
    [InlineData("[3:-1:1]", 3.0, 2.0, 1.0)]
    [InlineData("1:3", 1.0, 2.0, 3.0)]
    [InlineData("2.^(1:3)", 2.0, 4.0, 8.0)]
    [InlineData("np.linspace(1, 2, 3)", 1.0, 1.5, 2.0)]
    [InlineData("logspace(0, 2, 3)", 1.0, 10.0, 100.0)]
    [InlineData("range(2, 8, 2)", 2.0, 4.0, 6.0)]
    [InlineData("arange(0.1, 0.4, 0.1)", 0.1, 0.2, 0.3)]
    [InlineData("Range[2, 4]", 2.0, 3.0, 4.0)]
    public void A_pasted_range_gets_a_mend_that_gives_its_values(string pasted, params double[] values)
    {
        const string Text = Known + "N: 8\nsigma: ";
        string mend = MendIn(Refusal(Text + pasted));
        Assert.Equal(values, Plan(Text + mend).Points.Select(point => point.Sigma!.Value));
    }

    [Fact]
    public void A_pasted_file_is_a_sweep_once_its_mends_are_applied()
    {
        string[] lines = File.ReadAllLines(Repository.At("Sweep.Tests/Data/judgement/pasted-formulas.yaml"));
        foreach (string fault in Refusal(string.Join('\n', lines)).Split('\n'))
        {
            int line = int.Parse(fault.Split(':')[1], CultureInfo.InvariantCulture) - 1;
            lines[line] = $"{lines[line].Split(':')[0]}: {MendIn(fault)}";
        }

        Assert.Equal(9 * 2, Plan(string.Join('\n', lines)).Points.Count);
    }

    [Fact]
    public void A_solve_from_a_later_release_is_refused_by_name()
    {
        SolveSpec spec = Plan(Known + "N: 8").Points.Single().Spec;
        Assert.Equal("scheme", Limits.Fault(spec with { Scheme = (Scheme)99 })?.Key);
        Assert.Equal("mesh", Limits.Fault(spec with { Mesh = (MeshKind)99 })?.Key);
        Assert.Equal("reference", Limits.Fault(spec with { FineSteps = 12 })?.Key);
    }

    [Fact]
    public void Leading_zeros_are_read_as_decimal() =>
        Assert.Equal([10, 20], Plan(Known + "N: [010, 020]").Points.Select(point => point.N));

    [Fact]
    public void The_manuals_examples_are_sweeps_and_it_names_every_key()
    {
        Assert.All(Repository.Blocks("docs/sweep-files.md", "yaml"), text => Assert.NotEmpty(Plan(text).Points));

        string page = File.ReadAllText(Repository.At("docs/sweep-files.md"));
        IEnumerable<string> keys = Settings.All.Concat(ProblemKeys.All).Select(key => key.Title);
        Assert.All(keys.Concat(Axes.All.Select(axis => axis.Title)), key => Assert.Contains($"| `{key}` |", page));
    }

    private static string MendIn(string fault) => Regex.Match(fault, "write `(.*)`$").Groups[1].Value;

    private static string Id(string text, params string[] overrides) => Plan(text, overrides).Points.Single().Item.Id;

    private static string Refusal(string text, params string[] overrides) =>
        Assert.Throws<UsageException>(() => Plan(text, overrides)).Message;
}
