using Subdiffusion.Solver;

namespace Subdiffusion.Benchmarks;

/// <summary>Seeded linear problems whose data separate, so that each may take a reduced basis.</summary>
internal static class RandomProblems
{
    /// <summary>One solve. Three in four are on an interval, and one in four has no exact solution.</summary>
    public static SolveRequest Draw(int seed)
    {
        var random = new Random(seed);
        bool square = random.Next(4) == 0;
        string data = string.Join(" + ", Enumerable.Range(0, OneOf(1, 1, 2, 3)).Select(_ => Product()));
        bool hasExact = random.Next(4) > 0;
        var problem = new Problem
        {
            Left = 0,
            Right = OneOf(1, 2, Math.PI),
            Bottom = square ? 0 : null,
            Top = square ? 1 : null,
            RightSide = OneOf(Side.Dirichlet, Side.Dirichlet, Side.Neumann),
            Diffusivity = Formula.Parse(OneOf("1", "0.1", "1 + x^2", square ? "exp(x*y)" : "exp(x)")),
            Reaction = Formula.Parse(OneOf("0", "-1", "-x", "1 + sin(x)")),
        };
        problem = hasExact
            ? problem with
            {
                Exact = Formula.Parse(data),
            }
            : problem with
            {
                Source = Formula.Parse(data),
            };
        TimeMesh mesh = TimeMesh.Graded(OneOf(64, 128, 256, 512, 1024, 2048) / (square ? 4 : 1), OneOf(1, 2, 3));
        return new(problem, OneOf(0.3, 0.5, 0.8), mesh, square ? OneOf(32, 64, 128) : OneOf(500, 2000, 8000, 20_000))
        {
            Scheme = OneOf(Scheme.L1, Scheme.FracCN),
        };

        T OneOf<T>(params T[] choices) => choices[random.Next(choices.Length)];

        string Product() =>
            OneOf("t^alpha", "(1 + t^alpha)", "t^2", "sin(3*t)")
            + OneOf("*sin(pi*x)", "*cos(2*x)", "*x*(2 - x)", "*exp(x/3)")
            + (square ? OneOf("*sin(pi*y)", "*cos(y)") : "");
    }
}
