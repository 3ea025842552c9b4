using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Tests.Export;

/// <summary>The sweeps on which exports are held to the solver.</summary>
internal static class ExportedSweeps
{
    private static readonly string[] Powers =
    [
        "t^sigma",
        "omega(1 + sigma, t)",
        "(1 + t^(2 + alpha))",
        "(t/T)^k",
        "sqrt(t)*t/3",
        "(t^3 - k*t^2)/t",
        "cbrt(2*t)",
        "1",
    ];

    private static readonly string[] Series =
    [
        "mittag_leffler(alpha, -(1 + k)*pi^2*t^alpha)",
        "t^sigma*mittag_leffler(1.5, sigma + 1, -30*t^1.5)",
        "mittag_leffler(alpha, t^alpha/2)",
        "exp(1 - k*t)",
        "2^t",
        "e^(-t)",
        "sin(7*t + k)",
        "cos(k*pi*t)",
        "cos(t/2 - 1)",
    ];

    private static readonly string[] Profiles =
    [
        "sin(pi*x)",
        "x^2*(1 - x)",
        "exp(-k*x^2)",
        "1/(1 + x^2)",
        "tanh(x - 1/3)",
        "(1 + x)^alpha",
        "if(x < 0.7, x^3, cos(x))",
    ];

    private static readonly string[] Coefficients =
    [
        "1",
        "2 + sin(x*t)",
        "exp(x/2) + k",
        "1 + alpha*t",
        "if(x > 0.9, 3, 1/2)",
    ];

    /// <summary>Each closed form, and parameters at which a term vanishes or changes its kind.</summary>
    public static readonly string[] Edges =
    [
        "problem: example1\nalpha: [0.3, 0.9]\nsigma: [alpha, 1, 2 - alpha]",
        "problem: {domain: [0, 1], exact: (1 + 3*t + t^sigma)*x + sin(2*t - x), derivatives: [{order: alpha}, {order: 0.5}]}\nalpha: [1.3, 2]\nsigma: 2.5",
        "problem: {domain: [0, 1], exact: (1 + t^alpha)*x + exp(-t), memory: [{order: k, weight: 1 + x*t}, {order: 1}]}\nalpha: 0.5\nparameters: {k: [0.4, 2]}",
        "problem: {domain: [0, 1], source: x*t, derivatives: [{order: alpha}, {from: 0.1, to: alpha, density: gamma(3 - s) + t}]}\nalpha: 0.5",
        .. Powers
            .Concat(Series)
            .Chunk(6)
            .Select(terms =>
                $$"""
                    problem:
                      domain: [0, 1]
                      derivatives: [{order: q}]
                      exact: k + {{string.Join(
                        " + ",
                        terms.Select((term, i) => $"{term.Replace("sigma", "k")}*sin({i + 1}*x + alpha)")
                    )}}
                    alpha: 0.4
                    parameters: {k: [0, 1, 2.5], q: [1e-3, 0.6, 1]}
                    """
            ),
        "problem: {domain: [0, 1], exact: (1 + t)*x^k + x^(3 + k), boundary: neumann}\nalpha: 0.5\nparameters: {k: [0, 1, 2]}",
        "problem: {domain: [[0, 1], [0, 2]], exact: t*sin(x*y), diffusivity: [[2 + x, y/4], [y/4, 3]], boundary: neumann}\nalpha: 0.5\nspace: p1",
        "problem: {domain: [0, 1], exact: (1 + t + t^2)*x, derivatives: [{order: 'min(1, 2*t)'}]}",
        "problem: {domain: [0, 1], exact: (1 + t^alpha)^3*x + (t - 2)^k}\nalpha: [0.2, 0.7]\nparameters: {k: 2}",
        "problem: {domain: [0, 1], exact: sin(3*x - k*t) + exp(x*t) + cosh(t + x) - sinh(k*t) + expm1(t*x) + t^(1 + x)}\nalpha: 0.6\nparameters: {k: [0, 2]}",
        "problem: {domain: [0, 1], exact: 'if(x < 1/2, t, t^2)*x + erfcx(2*sqrt(t))'}\nalpha: 0.5",
        "problem: {domain: [0, 1], exact: sin(t)*x + exp(-t), derivatives: [{order: 0.3 + t/2}]}",
        "problem: {domain: [0, 1], exact: 'mittag_leffler(alpha, -t^sigma)*x'}\nalpha: [0.3, 0.8]\nsigma: alpha",
        "problem: {domain: [0, 1], exact: 'sum(j, 1, K, mittag_leffler(alpha, -j*t^alpha)*sin(j*x)/j^3)'}\nalpha: 0.7\nparameters: {K: 70}",
        "problem: {domain: [0, 1], exact: 't*step(x - 0.41)*(x - 0.41)^2.5 + t*max(x - 0.61, 0)^2.5 + if(x > 0.3, gamma(sqrt(x - 0.3) + 1), 0)'}\nalpha: 0.5",
        "problem: {domain: [0, 1], exact: t^alpha*(sin(pi*x)/x + x^3*log(x)), boundary: {left: neumann}}\nalpha: 0.5",
        "problem: {domain: [[0, 1], [-1, 0]], exact: alpha*t^2*sin(2*x)*expm1(y)/x/y, boundary: neumann}\nalpha: 0.5",
        "problem: {domain: [0, 1], exact: x*t*log(t) + alpha*sin(t)/t, source: alpha*(exp(t) - 1 - t)/t^2}\nalpha: 0.5",
        "problem: {domain: [0, 1], exact: t/(1 + exp((x - 0.5)/eps))}\nalpha: 0.5\nparameters: {eps: 0.001}",
        "problem: {domain: [0, 1], source: 'floor(x/0.1) - (x < 0.5) - (t >= 0.5) + round(5*x) + x*y*u', initial: 1 + t}\nalpha: 0.5\nparameters: {y: 2, u: 3}",
    ];

    /// <summary>One sweep for each few functions, which are differentiated twice.</summary>
    public static IEnumerable<string> OfEveryFunction =>
        Functions
            .Names.Select(name =>
                name switch
                {
                    "mittag_leffler" => "mittag_leffler(alpha, 1.2, 3 - 20*x)",
                    "omega" => "omega(2.5, 1 + x)",
                    "min" or "max" => $"{name}(x^3, 1/2 - x^2)",
                    "if" => "if(x <= 0.5, x^2, x^3)",
                    "sum" => "sum(j, 1, 3, x^j)",
                    "acosh" => "acosh(2 + x)",
                    "gamma" => "gamma(x + 0.2) + gamma(-1.2 - x/2)",
                    "erfcx" => "erfcx(6*x - 1)",
                    "abs" or "sign" or "step" or "floor" or "ceil" or "round" => $"x^2*{name}(5*x - 2.5)",
                    "cbrt" => "cbrt(x - 2)",
                    _ => $"{name}(0.2 + x/2)",
                }
            )
            .Chunk(4)
            .Select(terms => $"problem: {{domain: [0, 1], exact: 't*({string.Join(" + ", terms)})'}}\nalpha: 0.6");

    public static IEnumerable<string> Seeded(int count) => Enumerable.Range(0, count).Select(Random);

    private static string Random(int seed)
    {
        var random = new Random(seed);
        bool isRectangle = seed % 2 == 1;
        string[] orders =
        [
            "[{order: alpha}]",
            "[{order: 1}, {order: alpha, weight: 1 + t}, {order: alpha/2, weight: 1/3}]",
            "[{order: alpha*(1 + sin(t))/2, weight: 2}]",
        ];
        string derivatives = orders[seed % 3];
        string[] inTime = derivatives.Contains("sin") ? Powers : [.. Powers, .. Series, .. Series];
        string[] sides =
        [
            "dirichlet",
            "neumann",
            "{type: robin, transfer: 1 + k*t + x}",
            "{type: neumann, value: x*t + k}",
            "sigma - t",
        ];
        string exact = string.Join(
            " + ",
            Enumerable
                .Range(0, 3)
                .Select(_ =>
                    Invariant(
                        $"{random.Next(-20, 20) / 8.0 + 0.1}*{Pick(inTime)}*{Pick(Profiles)}{(isRectangle ? "*" + InY(Pick(Profiles)) : "")}"
                    )
                )
        );
        string data = seed % 5 == 4 ? $"source: '{exact}'\n  initial: '{Pick(Profiles)}'" : $"exact: '{exact}'";
        string across =
            seed % 4 == 1 ? "bottom: periodic, top: periodic" : $"bottom: {Pick(sides)}, top: {Pick(sides)}";
        return $$"""
            problem:
              domain: {{(isRectangle ? "[[0, 1 + k/4], [-1/2, pi/2]]" : "[-1/3, 1 + k/4]")}}
              T: {{Pick(["1", "0.5 + sigma"])}}
              derivatives: {{derivatives}}
              diffusivity: '{{Pick(Coefficients)}}{{(isRectangle ? " + y^2" : "")}}'
              velocity: {{(isRectangle ? $"['{InY(Pick(Coefficients))}', '{Pick(Coefficients)}']" : $"'{Pick(Coefficients)}'")}}
              reaction: '-({{Pick(Coefficients)}})'
              nonlinear: {{Pick(["0", "u - u^3", "k*sin(u*t) - u*u_x", isRectangle ? "u_y^2*x - y" : "u_x^2"])}}
              {{data}}
              boundary: {left: {{Pick(sides)}}, right: {{Pick(sides)}}{{(isRectangle ? ", " + across : "")}}}
            cases:
            {{string.Join('\n', Enumerable.Range(0, 3).Select(i =>
                Invariant($"  - {{alpha: {random.Between(0.2, 0.95)}, sigma: {random.Between(0.1, 2)}, k: {(i == 0 ? 0 : random.Between(0, 3))}}}")))}}
            parameters: {k: 1}
            """;

        string Pick(string[] choices) => choices[random.Next(choices.Length)];

        static string InY(string formula) => formula.Replace("exp", "EXP").Replace('x', 'y');
    }

    public static string Sized(string sweep) => sweep + "\nN: 4\nM: 4\n";
}
