namespace Subdiffusion.Tests.Judging;

/// <summary>Random studies whose true σ is known, across α, σ, γ, schemes, meshes, domains and measures.</summary>
internal static class StudyFamily
{
    private static readonly string[] Schemes = ["l1", "l1", "fraccn", "fraccn", "l2", "l1-2", "cq-bdf1", "cq-bdf2"];

    /// <summary>An overstated σ is 1.2 to 3 times the true one, and raises the prediction by a tenth or more.</summary>
    public static string Draw(Random random, bool overstated)
    {
        while (true)
        {
            string scheme = random.Pick(Schemes);
            double alpha = Math.Round(random.Between(0.1, 0.9), 2);
            bool final = random.Next(4) == 0;
            (string problem, double sigma) = Problem(random, alpha);
            double declared = overstated ? Math.Round(sigma * random.Between(1.2, 3), 2) : sigma;
            double best = scheme switch
            {
                "l1" => 2 - alpha,
                "l2" or "l1-2" => 3 - alpha,
                "cq-bdf1" => 1,
                _ => 2,
            };
            bool graded = !scheme.StartsWith("cq", StringComparison.Ordinal);
            double gamma = graded ? Math.Clamp(random.Pick(0, 0.6, 1, 1, 1.3) * best / declared, 1, 8) : 1;
            // A term t holds convolution quadrature down whatever σ is declared, and is no σ for the other schemes.
            bool heldDown = !graded && problem.Contains("+ t)", StringComparison.Ordinal);
            if (overstated && (heldDown || Math.Abs(sigma - 1) < 1e-9 || Order(declared) - Order(sigma) < 0.1))
            {
                continue;
            }

            int first = random.Pick(8, 16, 32);
            return $$"""
                {problem: {{{problem}}}, scheme: {{scheme}}, alpha: {{alpha}}, sigma: {{declared}}, gamma: {{gamma}},
                 mesh: {{(graded ? random.Pick("graded", "graded", "initially-graded", "random") : "graded")}},
                 N: {from: {{first}}, to: {{first * random.Pick(4, 8)}}, factor: 2},
                 M: {{(problem.Contains("[[", StringComparison.Ordinal) ? 4 : random.Pick(16, 200))}},
                 norm: {{random.Pick("h1", "energy", "l2", "max")}}, measure: {{(final ? "final" : "max")}}}
                """;

            double Order(double s) => Math.Min(best, gamma * (final ? 1 + s - alpha : s));
        }
    }

    /// <summary>A scheme of a user's whose order on a smooth solution is short of its claim by 0.3 or more.</summary>
    public static string DrawSpoilt(Random random)
    {
        double alpha = Math.Round(random.Between(0.1, 0.9), 2);
        double excess = Math.Round(random.Between(0.3, 0.9), 2);
        double slip = Math.Round(random.Between(0.1, 0.4), 2);
        string scheme = random.Pick(
            $"stencil: [k-1, k], order: 2 - alpha + {excess}",
            $"stencil: [k-2, k-1, k], order: 3 - alpha + {excess}",
            $"generating: (1 - z)^alpha, order: 1 + {excess}",
            $"generating: ((1 - z) + {slip}*(1 - z)^2)^alpha, order: 2",
            $"generating: ((1 - z) + (1 - z)^2/2 + {slip / 2}*(1 - z)^3)^alpha, order: 3",
            $"generating: ((1 - z) + (1 - z)^2/2)^alpha, offset: {slip}, order: 2",
            $"generating: {1 + slip / 10}*(1 - z)^alpha, order: 1"
        );
        int first = random.Pick(8, 16, 32);
        return $$"""
            {problem: {domain: [0, 1], T: {{random.Pick(0.2, 1, 5)}}, diffusivity: {{random.Pick(
                0.01,
                0.1,
                1
            )}}, exact: (1 + t^4)*x*(1 - x)},
             scheme: {name: spoilt, {{scheme}}}, alpha: {{alpha}}, sigma: 4, M: 8, N: {from: {{first}}, to: {{8
                * first}}, factor: 2},
             norm: {{random.Pick("h1", "l2", "max")}}, measure: {{random.Pick("max", "final")}}}
            """;
    }

    /// <summary>A study with a wave, a distributed order or a memory. An overstated σ raises the prediction by 0.2 or more.</summary>
    public static string DrawWithTerm(Random random, string kind, bool overstated)
    {
        bool isWave = kind == "wave";
        double alpha = Math.Round(isWave ? random.Between(1.3, 1.9) : random.Between(0.2, 0.9), 2);
        double sigma = Math.Round(isWave ? random.Between(1.1, alpha - 0.2) : random.Between(0.3, 0.6), 2);
        string term = kind switch
        {
            "wave" => $"derivatives: [{{order: alpha}}{random.Pick("", ", {order: 1}")}]",
            "distributed" => $"derivatives: {{from: 0, to: alpha, density: {random.Pick("1", "gamma(3 - s)")}}}",
            _ =>
                $"memory: {{order: {Math.Round(random.Between(0.2, 2), 2)}, weight: {random.Pick("1", "-0.5", "exp(x)")}}}",
        };
        string scheme = random.Pick("l1", term.Contains("order: 1}") || kind == "distributed" ? "l2" : "fraccn");
        double gamma = overstated ? 1 : random.Pick(1, 2, 3);
        return $$"""
            {problem: {domain: [0, 1], {{term}}, exact: (1 + t^{{sigma}})*x*(1 - x)}, scheme: {{scheme}}, alpha: {{alpha}}, gamma: {{gamma}},
             sigma: {{sigma
                + (
                    overstated ? Math.Round(random.Between(0.2, 0.45), 2) : 0
                )}}, N: [32, 64, 128, 256], M: 8, norm: {{random.Pick("h1", "l2")}}}
            """;
    }

    private static (string Text, double Sigma) Problem(Random random, double alpha)
    {
        double length = random.Pick(0.1, 1, 1, 3, 10);
        double mu = random.Pick(0.01, 0.1, 1, 1);
        double sigma = Math.Round(random.Pick(random.Between(0.15, 0.9), random.Between(1.1, 1.9)), 2);
        string common = $"T: {random.Pick(0.2, 1, 1, 5)}, diffusivity: {mu}";
        string line = $"domain: [0, {length}], {common}";
        string mode = $"sin(pi*x/{length})";

        // Differences are exact for a parabola, so that few intervals do.
        string parabola = $"x*({length} - x)";
        string time = random.Pick(
            $"t^{sigma}",
            $"(1 + t^{sigma})",
            $"(t^{sigma} + t^3)",
            $"(t^{sigma} - 2*t^2 + t)",
            $"(2 + t^{sigma} - t^{sigma + 0.5})"
        );
        return random.Next(9) switch
        {
            0 => ($"{line}, source: 0, exact: 'mittag_leffler(alpha, -{mu}*(pi/{length})^2*t^alpha)*{mode}'", alpha),
            1 => ($"{line}, initial: {mode}", alpha),
            2 => ($"{line}, source: t^{sigma}*{mode}", sigma + alpha),
            3 => ($"{line}, exact: {time}*{mode}, reaction: -1", sigma),
            4 => ($"{line}, exact: {time}*(1 + {parabola}), boundary: neumann, velocity: {mu / length}", sigma),
            5 => ($"{line}, exact: {time}*{parabola}/{length * length}, nonlinear: -u^3", sigma),
            6 => ($"domain: [[0, {length}], [0, 1]], {common}, exact: {time}*{parabola}*y*(1 - y)", sigma),
            _ => ($"{line}, exact: {time}*{parabola}", sigma),
        };
    }

    private static T Pick<T>(this Random random, params T[] values) => values[random.Next(values.Length)];
}
