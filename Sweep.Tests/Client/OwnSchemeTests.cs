using System.Globalization;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

/// <summary>Schemes that a sweep file defines, from their text to their columns.</summary>
public class OwnSchemeTests
{
    private const string Rest = "problem: example1\nalpha: 0.6\nsigma: 0.6\nN: 8\nM: 8\n";
    private const string L1 = "weight: '(omega(2-alpha, t(n)-t(k-1)) - omega(2-alpha, t(n)-t(k))) / tau(k)'";

    private const string Wide = """
        problem:
          domain: [0, 1]
          diffusivity: 1 + x*t
          velocity: x
          nonlinear: u - u^3
          exact: (1 + t + t^3) * cos(x)/2
          derivatives: TERMS
        space: [differences, spectral]
        alpha: 0.45
        N: 24
        M: 10

        """;

    private const string One = "[{order: alpha, weight: 1 + t}]";
    private const string Several = "[{order: 1}, {order: alpha, weight: 2}, {order: 0}]";
    private const string Varying = "[{order: 0.2 + 0.8*t}]";

    [Theory]
    [InlineData("own-stencil")]
    [InlineData("own-generating")]
    [InlineData("own-weight")]
    public void Every_row_agrees_with_the_oracle(string name)
    {
        Frame results = Solved(File.ReadAllText(Repository.Reference($"methods/{name}.yaml"))).Results;
        Dictionary<string, Array> columns = results.Columns.ToDictionary();
        Dictionary<string, string>[] expected = Repository.Csv($"methods/{name}.csv");
        Assert.Equal(expected.Length, results.Count);
        foreach (Dictionary<string, string> row in expected)
        {
            int index = Assert.Single(Enumerable.Range(0, results.Count), i =>
                row.Keys.Except(Repository.ErrorColumns)
                    .All(axis => Convert.ToString(columns[axis].GetValue(i), CultureInfo.InvariantCulture) == row[axis])
            );
            Near.Errors(row, column => results.Get<double?>(column)[index]!.Value);
        }
    }

    [Theory]
    [InlineData("l1", "stencil: [k-1, k]", 4, One, Several, Varying)]
    [InlineData("l1", L1, 12, One, Several, Varying)]
    [InlineData("fraccn", "stencil: [k-1, k, k+1], offset: alpha/2", 4, One, Varying)]
    [InlineData("l2", "stencil: [k-1, k, k+1], last: [n-2, n-1, n]", 3, One, Several, Varying)]
    [InlineData("l1-2", "stencil: [k-2, k-1, k]", 3, One, Several, Varying)]
    [InlineData("cq-bdf1", "generating: (1-z)^alpha", 1, One, Several)]
    [InlineData(
        "cq-bdf1",
        "weight: if(k == n, 1, gamma(n-k+1-alpha) / (gamma(1-alpha) * gamma(n-k+1))) / tau(n)^alpha",
        1,
        One,
        Several
    )]
    [InlineData("cq-bdf2", "generating: ((1-z)*(3-z)/2)^alpha", 1, One, Several)]
    [InlineData("cq-bdf2-corrected", "generating: ((1-z)*(3-z)/2)^alpha, corrections: [1/2]", 1, One, Several)]
    public void A_built_in_scheme_written_as_a_users_gives_its_errors(
        string builtIn,
        string keys,
        int gamma,
        params string[] derivatives
    )
    {
        foreach (string terms in derivatives)
        {
            string problem = Wide.Replace("TERMS", terms, StringComparison.Ordinal) + $"gamma: {gamma}\n";
            SameColumns(problem, builtIn, keys, Repository.ErrorColumns);
        }
    }

    [Theory]
    [InlineData("l1", L1 + ", order: 2 - alpha")]
    [InlineData("fraccn", "stencil: [k-1, k, k+1], offset: alpha/2, order: 2")]
    public void Diagnostics_measure_a_users_scheme_as_they_do_a_built_in_one(string builtIn, string keys) =>
        SameColumns(Rest + "gamma: 10\ndiagnostics: true\n", builtIn, keys, ["pi_a", "rho", "consistency"]);

    [Theory]
    [InlineData(L1, true, 1.4)]
    [InlineData("stencil: [k-2, k-1, k]", false, 2.4)]
    public void Diagnostics_tell_whether_A1_holds_and_the_order_of_consistency(string keys, bool holds, double order)
    {
        string sweep = $"{Rest}diagnostics: true\nscheme: {{name: mine, {keys}}}";
        Frame results = Solved(sweep, "N=[64, 128]", "sigma=4").Results;
        Assert.All(results.Get<bool?>("a1_holds"), value => Assert.Equal(holds, value));
        Near.Equal(
            order,
            Math.Log2(results.Get<double?>("consistency")[0]!.Value / results.Get<double?>("consistency")[1]!.Value),
            0,
            0.1
        );
    }

    [Theory]
    [InlineData("stencil: [k-2, k-1]", 3, "must include k-1 and k")]
    [InlineData("stencil: [k, k+1]", 3, "must include k-1 and k")]
    [InlineData("stencil: []", 3, "must include k-1 and k")]
    [InlineData("stencil: [k-6, k-5, k-4, k-3, k-2, k-1, k]", 3, "past the limit of 6")]
    [InlineData("stencil: [k-1, k, k - 1]", 3, "`k - 1` twice")]
    [InlineData("stencil: [k-99, k-1, k]", 3, "limit of 16")]
    [InlineData("stencil: [k-1/2, k]", 3, "plus or minus a whole number")]
    [InlineData("stencil: [k-1, k]\nlast: [k-1, k]", 4, "is n plus or minus")]
    [InlineData("stencil: [k-1, k]\nlast: [n-2, n]", 4, "must include n-1 and n")]
    [InlineData("generating: (1-z)^alpha\nlast: [n-1, n]", 4, "only with `stencil`")]
    [InlineData("stencil: [k-1, k]\nweight: 1", 4, "`stencil` defines this scheme already")]
    [InlineData("order: 2", 2, "needs one of")]
    [InlineData("offset: 0\ngenerating: (1-z)^alpha/z", 4, "a pole at z = 0")]
    [InlineData("generating: (1-z)/(exp(z) - 3*(1/3))", 3, "a pole at z = 0")]
    [InlineData("generating: 1 - z^alpha", 3, "a branch point")]
    [InlineData("generating: log(z)", 3, "a branch point")]
    [InlineData("generating: (z-1)^alpha", 3, "write 1 - z")]
    [InlineData("generating: 1 - abs(z)", 3, "series is not known")]
    [InlineData("generating: (1-x)^alpha", 3, "`x` has no value")]
    [InlineData("generating: (1-z)^alpha/tau(1)", 3, "write `")]
    [InlineData("stencil: [k-1, k]\noffset: 0.6", 4, "from 0 to 1/2")]
    [InlineData("stencil: [k-1, k]\noffset: -alpha", 4, "from 0 to 1/2")]
    [InlineData("stencil: [k-1, k]\noffset: alpha", 2, "order 0.6, `offset` is 0.6")]
    [InlineData("stencil: [k-1, k]\nsource: level", 4, "did you mean `levels`?")]
    [InlineData("stencil: [k-1, k]\ncorrections: [1/0]", 4, "not finite")]
    [InlineData("stencil: [k-1, k]\norder: -1", 4, "must be positive")]
    [InlineData("stencil: [k-1, k]\nofset: 0", 4, "did you mean `offset`?")]
    [InlineData("weight: t(n, k)", 3, "takes 1 argument")]
    [InlineData("weight: N^alpha", 3, "`N` would be the index")]
    [InlineData("weight: t - t(k)", 3, "needs its level")]
    [InlineData("weight: sum(j, k, n, tau(j))", 3, "cannot depend on `k`")]
    [InlineData("weight: c*tau(k)", 3, "`c` is not an axis or a parameter")]
    public void A_mistake_is_refused_at_its_line(string keys, int line, string message)
    {
        string scheme = $"scheme:\n  name: mine\n  {keys.Replace("\n", "\n  ", StringComparison.Ordinal)}\n";
        string refusal = Assert.Throws<UsageException>(() => Plan(scheme + Rest)).Message;
        Assert.Contains(message, refusal);
        Assert.StartsWith($"test.yaml:{line}:", refusal);
        Assert.DoesNotContain('\n', refusal);
    }

    [Theory]
    [InlineData("generating: (1-z)^alpha", One, 2, "this scheme is a convolution quadrature, and needs equal steps")]
    [InlineData("generating: (1-z)^alpha", Varying, 1, "varies in t; use a `stencil` or a `weight`")]
    [InlineData("stencil: [k-1, k], offset: alpha/2", Several, 1, "its `offset` depends on `alpha`")]
    [InlineData("stencil: [k-1, k], corrections: alpha", Several, 1, "its `corrections` depend on `alpha`")]
    public void A_scheme_that_cannot_take_the_problem_says_why(string keys, string terms, int gamma, string message)
    {
        string sweep =
            Wide.Replace("TERMS", terms, StringComparison.Ordinal) + $"gamma: {gamma}\nscheme: {{name: a, {keys}}}";
        Assert.Contains(message, Assert.Throws<UsageException>(() => Plan(sweep)).Message);
    }

    [Theory]
    [InlineData("weight: 3 - n", "leading weight, that of u^n − u^(n−1), is 0 at n = 3")]
    [InlineData("generating: -(1-z)^alpha", "must be positive")]
    [InlineData("weight: (t(n) - t(k))^-alpha", "not finite at n = 1 and k = 1")]
    [InlineData("weight: sqrt(k + 2 - n)", "not finite at n = 4 and k = 1")]
    [InlineData("generating: 1 + (1e200*z)^2", "not finite")]
    [InlineData("weight: 1/t(k+1)", "asks for t(9) at n = 8 and k = 8")]
    [InlineData("weight: 1/tau(k-1)", "asks for tau(0)")]
    [InlineData("weight: 1/t(k-1/2)", "asks for t(0.5)")]
    public void A_mistake_that_only_a_solve_shows_fails_its_point_alone(string keys, string message)
    {
        Frame results = Solved($"{Rest}scheme: [{{name: mine, {keys}}}, l1]").Results;
        Assert.Equal(["failed", "ok"], results.Get<string>("status"));
        Assert.Contains(message, results.Get<string>("message")[0]);
    }

    [Fact]
    public void Parameters_enter_a_scheme_but_do_not_hide_its_indices()
    {
        const string Sweep = """
            problem: {domain: [0, 1], T: 2, reaction: -k, exact: t^2 * sin(x)}
            parameters: {k: 3, steps: N, tau: T/N, p: 1}
            alpha: 0.3
            N: 10
            M: 8

            """;
        const string Keys =
            "weight: '((n-k+1)^(p-alpha) - (n-k)^(p-alpha)) / gamma(2-alpha) / tau^alpha * steps*tau(k)/T'";
        Frame results = Solved($"{Sweep}scheme: [l1, {{name: mine, {Keys}, offset: T/2 - p}}]").Results;
        Near.Equal(results.Get<double?>("error_h1")[0]!.Value, results.Get<double?>("error_h1")[1]!.Value, 1e-11);
    }

    [Fact]
    public void Only_a_weight_calls_the_mesh()
    {
        Assert.Contains("write `t*(1 - t)`", Assert.Throws<FormulaException>(() => Formula.Parse("t(1 - t)")).Message);
        Assert.Equal(Formula.ParseWeight("(t(n) - t(k))^2/tau(k)"), Formula.ParseWeight("(t(n) - t(k))**2 / τ(k)"));
    }

    [Fact]
    public void The_id_has_the_definition_and_not_its_name_order_or_spelling()
    {
        string id = Id("name: a, stencil: [k-1, k, k+1], offset: 1/2");
        Assert.Equal(
            id,
            Id("name: b, stencil: [k + 1, k, k-1], last: [n-1, n], offset: 0.5, corrections: [0], order: 2")
        );
        Assert.NotEqual(id, Id("name: a, stencil: [k-1, k, k+1], offset: 1/2, source: levels"));
        Assert.NotEqual(id, Id("name: a, stencil: [k-1, k, k+1], offset: 1/2, last: [n-2, n-1, n]"));
        Assert.Equal(Id("name: a, weight: 1/TAU(k)^α"), Id("name: b, weight: 1 / tau(k)**alpha, source: levels"));
        Assert.NotEqual(Id("name: a, weight: 1/tau(k)"), Id("name: a, weight: 1/tau(n)"));

        static string Id(string keys) => Assert.Single(Plan($"{Rest}scheme: {{{keys}}}").Work).Id;
    }

    [Fact]
    public void A_silo_trusts_nothing_in_a_definition()
    {
        SolveSpec sound = Assert.Single(Plan($"{Rest}scheme: {{name: a, stencil: [k-1, k]}}").Work).Spec();
        SchemeDefinition line = sound.Definition!;
        SchemeDefinition[] unsound =
        [
            new(),
            line with
            {
                Weight = "1",
            },
            line with
            {
                Stencil = [0, -1],
            },
            line with
            {
                Stencil = [int.MinValue, -1, 0],
            },
            line with
            {
                Last = [],
            },
            line with
            {
                Offset = null!,
            },
            line with
            {
                Offset = "2",
            },
            line with
            {
                Offset = "t(1)",
            },
            line with
            {
                Corrections = null!,
            },
            line with
            {
                Corrections = [null!],
            },
            line with
            {
                Corrections = ["unknown"],
            },
            new() { Generating = "1/z" },
            new() { Generating = "1 - z", Last = [-1, 0] },
            new() { Weight = "(" },
            new() { Weight = "sum(j, 1, 1e9, j)" },
        ];
        Assert.Null(Limits.Fault(sound));
        Assert.All(unsound, definition =>
            Assert.Equal("scheme", Limits.Fault(sound with { Definition = definition })?.Key)
        );
    }

    [Fact]
    public void The_manuals_schemes_are_solved()
    {
        foreach (string block in Repository.Blocks("docs/own-schemes.md", "yaml"))
        {
            Assert.All(Solved(Rest + block).Results.Get<string>("status"), status => Assert.Equal("ok", status));
        }
    }

    private static void SameColumns(string sweep, string builtIn, string keys, string[] columns)
    {
        Frame expected = Solved($"{sweep}scheme: {builtIn}\nhistory: direct").Results;
        Frame own = Solved($"{sweep}scheme: {{name: mine, {keys}}}").Results;
        Assert.All(own.Get<string>("status"), status => Assert.True(status == "ok", own.Get<string>("message")[0]));
        foreach (string column in columns)
        {
            Assert.All(expected.Get<double?>(column).Zip(own.Get<double?>(column)), pair =>
                Near.Equal(pair.First!.Value, pair.Second!.Value, 1e-10, 1e-13, column)
            );
        }
    }
}
