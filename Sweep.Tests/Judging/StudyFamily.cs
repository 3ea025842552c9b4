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
