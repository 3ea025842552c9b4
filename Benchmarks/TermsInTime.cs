using Subdiffusion.Solver;

namespace Subdiffusion.Benchmarks;

/// <summary>Waves, distributed orders and memory terms, against L1 of order ½ on the same full grid.</summary>
internal static class TermsInTime
{
    private const int Runs = 7;

    public static void Print()
    {
        Table.Begin("Terms in time, on the full grid with N = 1600 and M = 20000");
        SolveRequest plain = Solves.Standard().OnFullGrid() with
        {
            Problem = Problem.Example1 with { Exact = Formula.Parse("(1 + t^2)*sin(x)") },
        };
        (string Name, SolveRequest Request)[] kinds =
        [
            ("A wave of order 1.5", plain with { Alpha = 1.5 }),
            (
                "An order distributed over [0, 1]",
                plain with
                {
                    Problem = plain.Problem with
                    {
                        Derivatives = [Derivative.Distributed(Formula.Of(0), Formula.Of(1))],
                    },
                }
            ),
            ("A memory of order ½", WithMemory("1")),
            ("The same with the weight exp(x)", WithMemory("exp(x)")),
        ];
        foreach ((string name, SolveRequest request) in kinds)
        {
            double longer = Solves.Ratio(3, request with { Mesh = TimeMesh.Graded(16_000, 3) }, request);
            Table.Row(
                name,
                $"{Solves.Ratio(Runs, request, plain):0.0} times L1 of order ½; {longer:0.0} times as long for ten times N"
            );
        }

        SolveRequest WithMemory(string weight) =>
            plain with
            {
                Problem = plain.Problem with { Memory = [new(Formula.Of(0.5), Formula.Parse(weight))] },
            };
    }
}
