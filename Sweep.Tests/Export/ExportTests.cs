using System.CommandLine;
using System.Globalization;
using Subdiffusion.Client.Commands;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Export.Latex;
using Subdiffusion.Client.Export.Symbolic;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static Subdiffusion.Tests.Export.ExportedSweeps;

namespace Subdiffusion.Tests.Export;

/// <summary>The command, its refusals, and the LaTeX.</summary>
public sealed class ExportTests : IDisposable
{
    internal static readonly string[] AwkwardNames =
    [
        .. "lambda lambda_ λ Δ end if None np sin step given P exact source take part1 left_transfer".Split(' '),
        .. "_k é 温度 Re nargin result Inf u y a_b_c k2 on_arrays choose float struct".Split(' '),
    ];

    internal static readonly string AwkwardSweep = Sized(
        $$"""
        problem:
          name: "coding: utf-7 \"\"\" ' %{ \\input{x} $\nraise SystemExit(3)\rexit(3)"
          domain: [0, 1]
          exact: ({{string.Join(" + ", AwkwardNames.Select((name, i) => $"{i + 1}*{name}"))}})*t^2*sin(x)
        alpha: 0.5
        parameters: { {{string.Join(", ", AwkwardNames.Select(name => $"{name}: 1"))}} }
        """
    );

    private const string TwoProblems =
        "problem: [example1, {name: mine, domain: [0, 1], exact: t*x}]\nalpha: [0.3, 0.5]\nsigma: 1";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public async Task The_command_takes_overrides_and_the_name_of_a_problem()
    {
        string code = await Export(TwoProblems, "alpha=0.7", "--language", "python", "--problem", "mine");
        Assert.Contains("alpha = take(given, ['alpha'], 0.7)", code);
        Assert.Contains("return t * x\n", code);
        Assert.DoesNotContain("def mittag_leffler", code);
    }

    [Theory]
    [InlineData("several problems; choose one with --problem: `example1`, `mine`")]
    [InlineData("no problem `yours`; it has `example1`, `mine`", "--problem", "yours")]
    public async Task An_unclear_choice_of_problem_is_refused(string message, params string[] options) =>
        Assert.Contains(
            message,
            (
                await Assert.ThrowsAsync<UsageException>(() =>
                    Export(TwoProblems, ["--language", "matlab", .. options])
                )
            ).Message
        );

    [Theory]
    [InlineData("sweep.yaml")]
    [InlineData("sweep.yaml --language fortran")]
    public void A_known_language_is_required(string words) =>
        Assert.Contains(
            words.Contains('-') ? "latex" : "--language",
            ExportCommand.Create().Parse(words).Errors.Single().Message
        );

    [Theory]
    [InlineData("exact: k*t + x*log(1 + t)", "`source` cannot be exported", "`log(1 + t)`")]
    [InlineData("exact: k*t*exp(t)", "`source` cannot be exported", "`k*t*exp(t)`")]
    [InlineData("exact: sin(k*t^2)", "`source` cannot be exported", "`sin(k*t^2)`")]
    [InlineData("exact: (1 + t)^k", "`source` cannot be exported", "`(1 + t)^k`")]
    [InlineData("exact: t^(1.5 - k)", "`source` cannot be exported", "`t^(1.5 - k)`")]
    [InlineData("exact: 'mittag_leffler(1, -t^k)'", "`source` cannot be exported", "mittag_leffler(1, 1, -t^k)")]
    [InlineData("exact: 'if(t < 0.5, t, k)'", "`source` cannot be exported", "if(t < 0.5, t, k)")]
    [InlineData("exact: t*sin(k*x)/x", "`left` cannot be exported", "x = 0")]
    [InlineData("exact: sin(k*t)/t, source: 1", "`initial` cannot be exported", "t = 0")]
    [InlineData("source: 'sum(j, 1, k, x^j)'", "bound `k` must have one value", "override")]
    [InlineData("exact: 'k*t*mittag_leffler(0.5 + x, 1)'", "cannot be exported", "Only the last argument")]
    public void A_part_with_no_closed_form_is_refused_by_name(string data, string part, string cause)
    {
        SweepPlan plan = Samples.Plan(
            Sized($"problem: {{domain: [0, 1], {data}}}\nalpha: 0.5\nparameters: {{k: [1, 2]}}")
        );
        string message = Assert.Throws<UsageException>(() => ExportCommand.Export(plan, "python")).Message;
        Assert.Contains(part, message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void LaTeX_reads_as_a_paper_would_print_it()
    {
        string latex = Latex(
            "problem: {domain: [0, 1], exact: (1 + t^2)*sin(pi*x), diffusivity: 1/3, boundary: {right: neumann}}\nalpha: 0.5"
        );
        Assert.Contains(@"D_t^{\alpha} u - \frac{1}{3}\,u_{xx} = f(x, t)", latex);
        Assert.Contains(@"u(x, 0) = \sin(\pi\,x)", latex);
        Assert.Contains("& u = 0\n", latex);
        Assert.Contains(@"\frac{1}{3}\,u_{x} = -\frac{\pi}{3}\,(1 + t^{2})", latex);
        Assert.Contains(@"f(x, t) = \frac{2}{\Gamma(3 - \alpha)}\,t^{2 - \alpha}\,\sin(\pi\,x)", latex);
        Assert.Contains(@"D_t^{\alpha} u - \partial_x(e^{x}\,u_{x}) - (2\,\sin(x) + 1)\,u = f", Latex(Edges[0]));
    }

    [Fact]
    public void The_formulas_that_LaTeX_prints_have_the_solvers_values()
    {
        // On paper, 0 times what is not defined is 0, and a steep front does not overflow.
        IEnumerable<string> edges = Edges.Where(sweep =>
            !sweep.Contains("eps") && !sweep.Contains("step(") && !sweep.Contains("x^k")
        );
        foreach (string sweep in Seeded(12).Concat(edges).Concat(OfEveryFunction))
        {
            SweepPlan plan = Samples.Plan(Sized(sweep));
            SymbolicProblem symbolic = SymbolicProblem.Of(plan, null, _ => false);
            var writer = new LatexWriter(symbolic);
            foreach (Point point in plan.Points)
            {
                var problem = new BoundProblem(point.Spec.ToEquation());
                Compare("source", problem.Source, place => place);
                Compare("initial", problem.Initial, place => place with { T = 0 });
                foreach (BoundSide side in problem.Equation.Boundary)
                {
                    Compare(side.Name, problem.ValueOn(side), place => place.With(side.Normal, side.Position));
                }

                void Compare(string key, Field field, Func<SpaceTimePoint, SpaceTimePoint> restrict)
                {
                    SpaceTimePoint at = restrict(problem.Equation.Region.GenericPoint);
                    double printed = Symbols.Evaluate(writer.Tidied(symbolic[key]), name => name switch
                        {
                            { Variables: Variables.X } => at.X,
                            { Variables: Variables.Y } => at.Y,
                            { Variables: Variables.T } => at.T,
                            { Typed: "T" } => point.Spec.FinalTime,
                            _ => point
                                .On(
                                    plan.Definition.Columns.OfType<NumberAxis>()
                                        .Single(axis => axis.Title == name.Typed)
                                )!
                                .Value,
                        });
                    Near.Equal(field.At(at.X, at.Y, at.T), printed, 1e-12, 1e-12, $"{key} of\n{sweep}");
                }
            }
        }
    }

    [Needs("pdflatex")]
    public async Task LaTeX_compiles()
    {
        string[] documents =
        [
            ExportCommand.Export(Samples.Plan(AwkwardSweep), "latex"),
            .. Seeded(2).Concat(Edges).Concat(OfEveryFunction).Select(Latex),
        ];

        // All in one run: the first is whole, and takes in the bodies of the others.
        IEnumerable<string> bodies = documents[1..]
            .Select(text => text.Split([@"\begin{document}", @"\end{document}"], StringSplitOptions.None)[1]);
        _box.Write("p.tex", documents[0].Replace(@"\end{document}", string.Concat(bodies) + @"\end{document}"));
        (
            await _box.Start("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "p.tex"])
                .EndAsync()
        ).Expect(0);
    }

    private static string Latex(string sweep) => ExportCommand.Export(Samples.Plan(Sized(sweep)), "latex");

    private async Task<string> Export(string sweep, params string[] words)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        ParseResult command = ExportCommand.Create().Parse([_box.At(_box.Write("sweep.yaml", Sized(sweep))), .. words]);
        Assert.Equal(
            0,
            await command.InvokeAsync(
                new InvocationConfiguration { Output = output, EnableDefaultExceptionHandler = false }
            )
        );
        return output.ToString();
    }
}
