using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Judging;

/// <summary>Waves, distributed orders and memory terms, against known solutions and conserved quantities.</summary>
public class TermsInTimeTests
{
    // L1 comes to its order late, from below.
    [Theory]
    [InlineData("mittag_leffler(alpha, -2*t^alpha)", "alpha")]
    [InlineData("t*mittag_leffler(alpha, 2, -2*t^alpha)", "1 + alpha")]
    public void Free_waves_converge_at_the_predicted_order(string inTime, string sigma)
    {
        var study = new Study(
            $"{{problem: {{domain: [0, pi], diffusivity: 2, source: 0, exact: '{inTime}*sin(x)'}}, scheme: [l1, fraccn], alpha: [1.1, 1.5, 1.9], "
                + $"sigma: {sigma}, gamma: gamma_opt, N: [4096, 8192, 16384], space: spectral, M: 18}}"
        );
        Assert.False(study.FailsCheck, study.ToString());
        Assert.All(study.Analysis.Findings, finding =>
        {
            Point point = finding.Rows[^1].Point;
            bool isL1 = point.Spec.Scheme == Scheme.L1;
            Near.Equal(isL1 ? 2 - point.Spec.Alpha / 2 : 2, finding.Rows[^1].Predicted!.Value, 1e-12);
            Near.Equal(
                finding.Rows[^1].Predicted!.Value,
                finding.Observed!.Value,
                0,
                isL1 ? 0.1 : 0.04,
                study.ToString()
            );
        });
    }

    [Fact]
    public void A_claim_that_a_memory_keeps_from_being_tested_is_said_to_be_untested() =>
        Assert.Contains(
            "does not test the claim of 4.00",
            new Study(
                "{problem: {domain: [0, 1], memory: {order: 1}, exact: t^5*x*(1 - x)}, alpha: 0.5, sigma: 5, N: [32, 64, 128], M: 4, "
                    + "scheme: {name: mine, generating: (3/2 - 2*z + z^2/2)^alpha, order: 4}}"
            )
                .Finding
                .Advice
        );

    // Crank–Nicolson turns (ω u, u_t) by a rotation. The solves from (1, 0) and (0, ω) are its cosine and its sine.
    [Fact]
    public void Fraccn_keeps_the_energy_of_a_wave_for_a_hundred_periods()
    {
        const int Intervals = 16;
        double omega = 2 * Intervals / Math.PI * Math.Sin(Math.PI / (2 * Intervals));
        IReadOnlyList<Snapshot> cosine = Swing("sin(x)", "0");
        IReadOnlyList<Snapshot> sine = Swing("0", $"{omega:R}*sin(x)");
        Assert.Equal(11, cosine.Count);
        Assert.All(cosine.Zip(sine), both =>
            Near.Equal(1, double.Hypot(both.First.U[Intervals / 2], both.Second.U[Intervals / 2]), 1e-12)
        );

        static IReadOnlyList<Snapshot> Swing(string initial, string rate) =>
            Solve
                .Run(
                    new(
                        new()
                        {
                            Left = 0,
                            Right = Math.PI,
                            Initial = Formula.Parse(initial),
                            InitialRate = Formula.Parse(rate),
                        },
                        2,
                        TimeMesh.Graded(3000, 1, 200 * Math.PI),
                        Intervals
                    )
                    {
                        Scheme = Scheme.FracCN,
                        KeepSolution = true,
                    }
                )
                .Snapshots;
    }

    [Theory]
    [InlineData(Scheme.L1)]
    [InlineData(Scheme.FracCN)]
    [InlineData(Scheme.L2)]
    public void The_fast_history_of_a_memory_is_the_direct_one_on_any_mesh(Scheme scheme)
    {
        var random = new Random(21);
        Assert.All([1e-3, 0.3, 0.999, 1, 1.001, 1.6, 2], beta =>
        {
            Problem problem = Samples.Exactly("(1 + t^0.4)*cos(x)") with
            {
                Memory = [new(Formula.Of(beta), Formula.Parse("3 - t"))],
            };
            SolveRequest request = Samples.Request(
                problem,
                scheme,
                0.9,
                Samples.Wandering(random, 200, 1.5, finalTime: 4),
                6
            ) with
            {
                KeepSolution = true,
            };
            IReadOnlyList<double> direct = Solve.Run(request with { History = HistoryMethod.Direct }).Snapshots[^1].U;
            Assert.All(direct.Zip(Solve.Run(request).Snapshots[^1].U), u => Near.Equal(u.First, u.Second, 1e-11));
        });
    }

    [Theory]
    [InlineData("derivatives: {order: 1 + t/2}", "", "must be from 0 to 1 if it varies in t")]
    [InlineData("derivatives: {from: 0.5, to: 1.5}", "", "must be from 0 to 1 in a distributed term")]
    [InlineData("derivatives: {from: 0.6, to: 0.5}", "", "must be over `from`")]
    [InlineData("derivatives: {from: 0, to: 1, weight: 2}", "", "`weight` does not go with `from`")]
    [InlineData("derivatives: {from: 0, to: 1}", "scheme: fraccn", "fraccn takes one derivative only")]
    [InlineData("derivatives: {order: 1.5}", "scheme: cq-bdf2-corrected", "for orders up to 1")]
    [InlineData("derivatives: {order: 1.5}", "scheme: sun-wu, gamma: 2", "equal steps")]
    [InlineData("memory: {order: 2.5}", "alpha: 0.5", "must be over 0 and at most 2")]
    [InlineData("memory: {order: 1}", "alpha: 0.5, diagnostics: true", "`diagnostics` are for one derivative alone")]
    public void What_cannot_be_combined_is_refused_when_the_file_is_read(string term, string point, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .ThrowsAny<UsageException>(() =>
                    Samples.Plan($"{{problem: {{domain: [0, 1], {term}, source: 1}}, N: 4, {point}}}")
                )
                .Message
        );
}
