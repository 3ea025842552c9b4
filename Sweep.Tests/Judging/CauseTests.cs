namespace Subdiffusion.Tests.Judging;

/// <summary>Each cause, in each datum, on intervals and rectangles.</summary>
public class CauseTests
{
    private const string Line = "domain: [0, 1]";
    private const string Square = "domain: [[0, 1], [0, 1]]";

    [Theory]
    [InlineData($"{Line}, source: exp(-((x - 0.5031)/1e-6)^2)", "The source has a peak", "x = 0.5031")]
    [InlineData($"{Line}, initial: sin(pi*x) + 1/(1 + 1e9*(x - 0.21)^2)", "The initial value", "x = 0.21")]
    [InlineData($"{Line}, source: (x > 0.41)*(x < 0.411)", "The source", "x = 0.41")]
    [InlineData($"{Line}, source: 1, diffusivity: 1 - 0.999/cosh(1e4*(x - 0.7))", "The diffusivity", "x = 0.7")]
    [InlineData($"{Line}, source: 1, reaction: -1e6*exp(-1e8*(x - 0.3)^2)", "The reaction", "x = 0.3")]
    [InlineData($"{Line}, source: 1, velocity: 9*exp(-1e4*abs(x - 0.3))", "The velocity", "x = 0.3")]
    [InlineData($"{Line}, initial: sin(64*pi*x)", "The initial value", "a wave 0.01")]
    [InlineData($"{Line}, exact: t^alpha*tanh(1e4*(x - 0.3))", "slope of the exact solution", "x = 0.3")]
    [InlineData($"{Line}, exact: t^alpha*exp(-1e3*x)", "exact solution", "x = 0")]
    [InlineData($"{Line}, source: sin(pi*x)*exp(-((t - 0.61)/1e-4)^2)", "time levels", "t = 0.61")]
    [InlineData($"{Square}, source: exp(-1e7*((x - 0.3)^2 + (y - 0.6)^2))", "The source", "wide")]
    [InlineData($"{Square}, initial: (x - 0.3)^2 + (y - 0.6)^2 < 1e-6", "The initial value", "wide")]
    [InlineData(
        $"{Square}, boundary: {{top: {{type: neumann, value: t*exp(-1e6*(x - 0.4)^2)}}}}",
        "The top",
        "x = 0.4"
    )]
    public void A_peak_between_the_nodes_is_found_in_any_datum(string problem, string what, string where) =>
        Check(Along(problem), "untrusted", "unresolved-data", what, where);

    [Theory]
    [InlineData($"{Line}, initial: exp(-100*(x - 0.5)^2)*sin(pi*x)^3")]
    [InlineData($"{Line}, source: sqrt(abs(x - 0.3)) + x^0.1")]
    [InlineData($"{Line}, initial: step(x - 0.3)*step(0.7 - x)")]
    [InlineData($"{Line}, exact: t^alpha*sin(8*pi*x), boundary: periodic")]
    [InlineData($"{Line}, source: t*exp(-900*t)*sin(pi*x)")]
    public void Resolved_peaks_jumps_and_cusps_are_not_taken_for_missed_ones(string problem) =>
        Assert.NotEqual("untrusted", Along(problem).Finding.Verdict);

    [Theory]
    [InlineData($"{Line}, exact: t^2*x*(1 - x), initial: 1e-3*x*(1 - x)", "The initial value does not fit")]
    [InlineData(
        $"{Line}, exact: t*x, source: 'omega(2 - alpha, t)*x + (x > 0.8)*(x < 0.85)'",
        "The source does not fit"
    )]
    [InlineData($"{Line}, exact: t*x, boundary: {{left: {{type: neumann, value: t}}}}", "The left boundary value")]
    [InlineData($"{Square}, exact: t*x*y, boundary: {{top: {{type: robin, transfer: 2, value: 2*t*x}}}}", "The top")]
    [InlineData($"{Line}, exact: t*x, nonlinear: u^2, source: 'omega(2 - alpha, t)*x'", "The source does not fit")]
    [InlineData($"{Line}, exact: t*sin(pi*x), boundary: periodic", "not periodic: its flux")]
    [InlineData(
        $"{Square}, exact: t*cos(2*pi*x)*y, boundary: periodic",
        "not periodic: it differs between y = 0 and y = 1"
    )]
    [InlineData($"{Square}, exact: t*abs(y - 0.3)", "jumps at y = 0.3")]
    public void Data_that_do_not_fit_the_exact_solution_fail_the_check_and_warn(string problem, string phrase)
    {
        Study study = Along(problem);
        Check(study, "untrusted", "inconsistent-data", phrase);
        Assert.Contains(study.Finest.Outcome!.Result!.Warnings, warning =>
            warning.Contains(phrase, StringComparison.Ordinal)
        );
    }

    // With α = 1/2 and γ = 2 the order is 2σ, where σ = α(s − r)/2 plus the power with which the fault comes in.
    [Theory]
    [InlineData($"{Line}, initial: step(x - 0.3)*step(0.7 - x)", "l2", 0.25, "jumps at x = 0.3")]
    [InlineData($"{Line}, initial: 1", "l2", 0.25, "disagree at x = 0")]
    [InlineData($"{Line}, initial: 'min(x, 1 - x)'", "h1", 0.25, "has a kink at x = 0.5")]
    [InlineData($"{Line}, initial: 'min(x, 1 - x)'", "l2", 0.75, "has a kink at x = 0.5")]
    [InlineData($"{Line}, initial: 'min(x, 1 - x)'", "max", 0.5, "has a kink at x = 0.5")]
    [InlineData($"{Line}, initial: sin(pi*x), diffusivity: 1 + step(x - 0.25)", "l2", 0.75, "jumps at x = 0.25")]
    [InlineData($"{Line}, initial: x, boundary: neumann", "l2", 0.75, "does not fit the left boundary value")]
    [InlineData($"{Line}, initial: x, boundary: periodic", "l2", 0.25, "where the periodic sides meet")]
    [InlineData($"{Line}, source: 1", "h1", 0.75, "do not fit the equation at x = 0")]
    [InlineData($"{Line}, source: sin(pi*x)*step(x - 0.5)", "h1", 0.75, "The source jumps at x = 0.5")]
    [InlineData($"{Line}, boundary: [t^alpha, 0]", "h1", 0.75, "do not fit the equation at x = 0")]
    [InlineData($"{Square}, initial: sin(pi*x)*y*(1 - y)", "h1", 0.75, "do not fit the equation at y = 0")]
    public void A_rough_start_lowers_the_prediction_to_what_is_observed(
        string problem,
        string norm,
        double order,
        string place
    )
    {
        bool square = problem.Contains(Square, StringComparison.Ordinal);
        Study study = Along(problem, $"norm={norm}", "gamma=2", "N=64,128,256", square ? "M=24" : "M=400");
        Assert.False(study.FailsCheck, study.ToString());
        Check(study, study.Finding.Verdict, "rough-data", place);
        Near.Equal(order, study.Finest.Predicted!.Value, 1e-12);
        Near.Equal(order, study.Finding.Observed!.Value, 0, square ? 0.2 : 0.1, study.ToString());
    }

    [Theory]
    [InlineData($"{Line}, initial: sin(pi*x)", "h1", "max")]
    [InlineData($"{Line}, initial: x*(1 - x)", "l2", "max")]
    [InlineData($"{Line}, initial: step(x - 0.3)*step(0.7 - x)", "h1", "final")]
    [InlineData($"{Line}, source: 1, boundary: 'omega(1 + alpha, t)'", "h1", "max")]
    public void A_start_that_fits_or_that_the_measure_forgives_lowers_nothing(
        string problem,
        string norm,
        string measure
    )
    {
        Study study = Along(problem, $"norm={norm}", $"measure={measure}", "gamma=1.2");
        Near.Equal(measure == "max" ? 0.6 : 1.2, study.Finest.Predicted!.Value, 1e-12);
        Assert.NotEqual("rough-data", study.Finding.Cause);
    }

    [Theory]
    [InlineData($"{Line}, initial: 1", "disagree at x = 0")]
    [InlineData($"{Line}, initial: sin(pi*x)/x", "disagree at x = 0")]
    [InlineData($"{Line}, initial: sin(pi*x), diffusivity: 1 + floor(2.5*t)", "The diffusivity jumps at t = 0.4")]
    [InlineData($"{Line}, boundary: [0, 'max(0, t - 0.3)']", "The right boundary value has a kink at t = 0.3")]
    [InlineData($"{Line}, exact: abs(t - 0.3)*x*(1 - x)", "The exact solution has a kink at t = 0.3")]
    [InlineData($"{Square}, source: 'if(t < 0.45, sin(pi*x)*sin(pi*y), 0)'", "The source jumps at t = 0.45")]
    [InlineData($"{Line}, initial: sin(pi*x), derivatives: [{{order: alpha + 0.3*(t > 0.7)}}]", "jumps at t = 0.7")]
    public void A_break_that_leaves_no_order_withholds_the_prediction_and_is_named(string problem, string place)
    {
        Study study = Along(problem, "gamma=3");
        Check(study, "unknown", "rough-data", place);
        Assert.Null(study.Finest.Predicted);
    }

    [Theory]
    [InlineData("(1 + t^0.7)*sin(pi*x)", "t^0.7")]
    [InlineData("sin(pi*x + t^0.4)", "t^0.4")]
    [InlineData("(t + t^1.3)*x*(1 - x)", "t^1.3")]
    [InlineData("(t^3 + 1e-4*t^0.2)*x*(1 - x)", "t^0.2")]
    [InlineData("t*log(t)*x*(1 - x)", "t^1,")]
    [InlineData("mittag_leffler(alpha, -900*t^alpha)*sin(pi*x)", "t^0.6")]
    public void The_true_sigma_is_read_from_the_exact_solution(string exact, string power)
    {
        Study study = Along(
            $"{Line}, exact: '{exact}'",
            "scheme=fraccn",
            "alpha=0.6",
            "sigma=1.75",
            "gamma=gamma_opt",
            "N=32,64,128,256"
        );
        Assert.True(study.FailsCheck, study.ToString());
        Check(study, study.Finding.Verdict, "overstated-sigma", $"starts like {power}");
    }

    [Fact]
    public void An_overstated_sigma_that_the_grading_makes_up_for_passes_and_is_told()
    {
        Study study = Along($"{Line}, exact: t^0.5*x*(1 - x)", "sigma=0.8", "gamma=4", "N=64,128,256");
        Assert.False(study.FailsCheck);
        Assert.Contains("starts like t^0.5", study.Finding.Advice);
    }

    [Fact]
    public void A_sound_study_whose_order_sets_in_late_passes() =>
        Assert.False(
            Along(
                $"{Line}, exact: (t^sigma + t^3)*sin(x)",
                "scheme=fraccn",
                "alpha=0.2",
                "sigma=0.4",
                "N=32,64,128,256",
                "M=400"
            ).FailsCheck
        );

    [Fact]
    public void A_map_that_is_not_graded_as_declared_is_below() =>
        Check(
            Along($"{Line}, exact: t^0.5*x*(1 - x), diffusivity: 0.01", "mesh={map: s}", "gamma=3"),
            "below",
            null,
            "the map"
        );

    [Theory]
    [InlineData($"{Square}, source: 0, exact: 'mittag_leffler(alpha, -2*pi^2*t^alpha)*sin(pi*x)*sin(pi*y)'", "decay")]
    [InlineData($"{Line}, initial: sin(5*pi*x), diffusivity: 0.2", "decay")]
    [InlineData($"{Line}, initial: cos(pi*x), boundary: neumann, reaction: -30", "decay")]
    [InlineData($"{Square}, initial: sin(pi*x)*sin(pi*y), reaction: 24", "growth")]
    [InlineData($"{Line}, initial: 1, boundary: neumann, reaction: 9", "growth")]
    public void Long_steps_are_neither_divergence_nor_a_spatial_error(string problem, string missed) =>
        Check(Along(problem), "too-coarse", "long-steps", missed);

    [Fact]
    public void Long_steps_do_not_excuse_a_wrong_sigma() =>
        Check(Along($"{Line}, initial: sin(5*pi*x)", "sigma=1"), "diverging", "overstated-sigma", "t^0.5");

    /// <summary>A small series along N, unless the overrides say otherwise.</summary>
    internal static Study Along(string problem, params string[] overrides)
    {
        int intervals = problem.Contains("[[", StringComparison.Ordinal) ? 12 : 32;
        return new($"{{problem: {{{problem}}}, alpha: 0.5, sigma: alpha, N: [16, 32, 64], M: {intervals}}}", overrides);
    }

    internal static void Check(Study study, string verdict, string? cause, params string[] phrases)
    {
        Assert.True(study.Finding.Verdict == verdict && study.Finding.Cause == cause, study.ToString());
        Assert.All(phrases, phrase =>
            Assert.True(study.Finding.Advice!.Contains(phrase, StringComparison.Ordinal), study.ToString())
        );
    }
}
