using System.Collections.Concurrent;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.History;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Grains.Work;

/// <summary>What a solve is expected to take on one core. The time orders the work; the memory is an upper estimate.</summary>
internal readonly record struct SolveCost(double Seconds, long Bytes)
{
    private static readonly ConcurrentDictionary<ProblemText, FormulaCost> FormulaCosts = new();

    public static SolveCost Of(SolveSpec spec)
    {
        if (!FormulaCosts.ContainsKey(spec.Problem) && FormulaCosts.Count > 1000)
        {
            FormulaCosts.Clear();
        }

        FormulaCost formulas = FormulaCosts.GetOrAdd(spec.Problem, FormulaCost.Of);
        double n = spec.Steps,
            m = spec.Intervals,
            first = spec.MeshFamily.FirstStep(spec.MeshSettings);
        (double seconds, double bytes) = Stepper(n, m);
        if (spec.Reference != ErrorReference.Exact)
        {
            (double fineSeconds, double fineBytes) = Stepper(
                spec.Reference == ErrorReference.FinerInSpace ? n : 2 * n,
                spec.Reference == ErrorReference.FinerInTime ? m : 2 * m
            );
            (seconds, bytes) = (seconds + fineSeconds, bytes + fineBytes);
        }

        return new(
            1e-4 + seconds + (spec.Diagnostics ? 7e-8 * n * n : 0),
            (long)Math.Min(1e18, 1e6 + bytes + (spec.Diagnostics ? 40 * n : 0))
        );

        (double Seconds, double Bytes) Stepper(double steps, double intervals)
        {
            bool direct = spec.History == HistoryMethod.Direct;
            double vectors =
                28
                + formulas.Vectors
                + (
                    direct
                        ? steps
                        : Histories.Vectors(spec.Scheme, [spec.Alpha], spec.History, spec.Steps, first, spec.FinalTime)
                            - 8
                );
            double perNode =
                formulas.SecondsPerNode
                + (
                    direct ? 2e-9 + 1.5e-10 * steps
                    : intervals > 50_000 ? 6e-9
                    : 3.5e-9
                );
            return (
                steps * (1.7e-6 + (direct ? 4e-8 * steps : 0) + intervals * perNode) + 1e-7 * intervals,
                8 * vectors * (intervals + 32) + 32 * steps
            );
        }
    }

    private sealed record FormulaCost(int Vectors, double SecondsPerNode)
    {
        public static FormulaCost Of(ProblemText problem)
        {
            Separation exact = Parts(problem.Exact),
                source = Parts(problem.Source);
            double rest =
                exact.Rest.IsZero ? 0
                : problem.Source is null ? 2e-6
                : 2e-8;
            return new(3 * exact.Products.Count + source.Products.Count, rest + (source.Rest.IsZero ? 0 : 2e-8));
        }

        private static Separation Parts(string? text) =>
            Separation.Of(text is null ? (Expr)0 : SolveSpec.FormulaOf(text).Root);
    }
}
