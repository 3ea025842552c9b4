using System.Globalization;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static Subdiffusion.Tests.Export.ExportedSweeps;

namespace Subdiffusion.Tests.Export;

/// <summary>Exported code, run by real Python and real Octave.</summary>
public sealed class ExportedCodeTests
{
    [Needs(Interpreter.Python)]
    public Task Python_gives_the_solvers_data() => Run("python", SolversData);

    [Needs(Interpreter.Octave)]
    public Task Octave_gives_the_solvers_data() => Run("matlab", SolversData);

    [Needs(Interpreter.Python)]
    public Task Python_gives_known_values_and_takes_any_name() =>
        Run("python", MittagLeffler, OtherOrders, Names, Arguments);

    [Needs(Interpreter.Octave)]
    public Task Octave_gives_known_values_and_takes_any_name() =>
        Run("matlab", MittagLeffler, OtherOrders, Names, Arguments);

    private static async Task Run(string language, params Action<Interpreter>[] checks)
    {
        using var interpreter = new Interpreter(language);
        Array.ForEach(checks, check => check(interpreter));
        await interpreter.RunAsync();
    }

    private static void SolversData(Interpreter code)
    {
        foreach (string sweep in Seeded(12).Concat(Edges).Concat(OfEveryFunction))
        {
            SweepPlan plan = Samples.Plan(Sized(sweep));
            code.Load(plan);
            foreach (Point point in plan.Points)
            {
                code.Pose([
                    .. from axis in plan.Definition.Columns.OfType<NumberAxis>()
                    where point.On(axis) is not null
                    select (axis.Title, point.On(axis)!.Value),
                ]);
                ExpectFields(code, new BoundProblem(point.Spec.ToEquation()));
            }
        }
    }

    private static void ExpectFields(Interpreter code, BoundProblem problem)
    {
        Equation equation = problem.Equation;
        Region region = equation.Region;
        SpaceTimePoint[] places =
        [
            .. region.GenericPoints,
            region.GenericPoint with
            {
                X = region.Space[0].From,
                T = 1e-6,
            },
            region.GenericPoint with
            {
                X = 0.3,
                T = problem.FinalTime,
            },
        ];
        code.Expect("T", [problem.FinalTime]);
        code.Expect("domain", [.. region.Space.SelectMany(along => new[] { along.From, along.To })]);
        int entries = equation.Diffusivities.Count();
        for (int i = 0; i < entries; i++)
        {
            Expect(entries == 1 ? "diffusivity" : $"diffusivity[{i}]", problem.FieldOf(equation[Data.Diffusivity, i]));
        }

        Expect("reaction", problem.Reaction);
        Expect("source", problem.Source);
        Expect("initial", problem.Initial, region.Time, 0);
        if (problem.Exact is { } exact)
        {
            Expect("exact", exact);
        }

        foreach ((int axis, Field component) in problem.Velocity.Index())
        {
            Expect(problem.Dimension == 1 ? "velocity" : $"velocity[{axis}]", component);
        }

        foreach (BoundSide side in equation.Boundary)
        {
            Expect(side.Name, problem.ValueOn(side), side.Normal, side.Position);
            Expect($"{side.Name}_transfer", problem.FieldOf(side.Transfer), side.Normal, side.Position);
        }

        foreach ((int i, DerivativeTerm term) in equation.Derivatives.Index())
        {
            code.Expect(
                $"derivatives[{i}].{(term.From is null ? "order" : "to")}",
                Values(term.Order),
                Column(region.Time)
            );
            if (term.From is null)
            {
                code.Expect($"derivatives[{i}].weight", Values(term.Weight), Column(region.Time));
            }
            else
            {
                code.Expect(
                    $"derivatives[{i}].density",
                    Values(term.Weight.Substitute(name => name == Expr.S.Text ? Expr.X : null)),
                    Column(region.Space[0]),
                    Column(region.Time)
                );
            }
        }

        foreach ((int i, DerivativeTerm term) in equation.Memory.Index())
        {
            code.Expect($"memory[{i}].order", Values(-term.Order), Column(region.Time));
            Expect($"memory[{i}].weight", problem.FieldOf("weight", term.Weight));
        }

        if (equation.IsWave)
        {
            Expect("initial_rate", problem.InitialRate, region.Time, 0);
        }

        Expr u = Functions.Sin.Of(Expr.X + 2 * Expr.Y) + Expr.T;
        code.Expect(
            "nonlinear",
            Values(equation.NonlinearTerm(u)),
            [
                Values(u),
                .. region.Space.Select(along => Values(u.Derivative(along.Variable))),
                .. region.Coordinates.Select(Column),
            ]
        );

        double[] Column(Coordinate coordinate) => [.. places.Select(place => place[coordinate])];

        double[] Values(Expr formula) => [.. places.Select(place => place.ValueOf(new Tape(formula)))];

        void Expect(string member, Field field, Coordinate? held = null, double at = 0) =>
            code.Expect(
                member,
                [
                    .. places
                        .Select(place => held is null ? place : place.With(held, at))
                        .Select(p => field.At(p.X, p.Y, p.T)),
                ],
                [.. region.Coordinates.Where(coordinate => coordinate != held).Select(Column)]
            );
    }

    // Against mpmath, to the accuracy that the manual states.
    private static void MittagLeffler(Interpreter code)
    {
        code.Load(
            Samples.Plan(
                Sized(
                    "problem: {domain: [0, 1], source: 'mittag_leffler(a, b, x)'}\nalpha: 0.5\nparameters: {a: 1, b: 1}"
                )
            )
        );
        foreach (
            var rows in Repository
                .Csv("mittag-leffler.csv")
                .GroupBy(row => (A: row.Number("alpha"), B: row.Number("beta")))
        )
        {
            code.Pose(("a", rows.Key.A), ("b", rows.Key.B));
            code.Expect(
                "source",
                [.. rows.Select(row => row.Number("value"))],
                1e-12,
                1e-15,
                [.. rows.Select(row => row.Number("z"))],
                [0]
            );
        }

        IEnumerable<string[]> lines = File.ReadLines(Repository.Reference("special-functions.csv"))
            .Select(line => line.Split(';'));
        foreach (
            string[] cells in lines.Where(cells =>
                cells[0].StartsWith("mittag", StringComparison.Ordinal) && cells[1] == "0"
            )
        )
        {
            var f = (Call)Formula.Parse(cells[0]).Bind(_ => Expr.X);
            double[] numbers = [.. cells[2..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            code.Pose(("a", ((Number)f[0]).Value), ("b", ((Number)f[1]).Value));
            code.Expect("source", [numbers[1]], 1e-12, f[1] is Number { Value: <= 2 } ? 1e-15 : 0, [numbers[0]], [0]);
        }
    }

    // Orders that no sweep has, against calculus. The solution is free of x, so its source is its derivative.
    private static void OtherOrders(Interpreter code)
    {
        const string Exact = "2 + 3*t + t^3 + exp(2*t) + sin(3*t + 1) + mittag_leffler(2, 4*t^2)";
        double[] times = [0.1, 0.8, 2];
        code.Load(Samples.Plan(Sized($"problem: {{domain: [0, 1], exact: '{Exact}'}}\nalpha: 0.5")));
        Expect(0, "3*t + t^3 + exp(2*t) - 1 + sin(3*t + 1) - sin(1) + cosh(2*t) - 1");
        Expect(1, "3 + 3*t^2 + 2*exp(2*t) + 3*cos(3*t + 1) + 2*sinh(2*t)");
        Expect(2, "6*t + 4*exp(2*t) - 9*sin(3*t + 1) + 4*cosh(2*t)");

        code.Load(Samples.Plan(Sized("problem: {domain: [0, 1], exact: 2 + 3*t + t^2 + exp(t)}\nalpha: 0.5")));
        Expect(1.5, "4*sqrt(t/pi) + exp(t)*erf(sqrt(t))");

        code.Load(
            Samples.Plan(
                Sized("problem: {domain: [0, 1], exact: t^k + exp(t) + cos(t)}\nalpha: 0.5\nparameters: {k: 0}")
            )
        );
        Expect(-1, "t + expm1(t) + sin(t)");
        code.ExpectOnGrid("source", [0.2, 0.4], times, (_, t) => t + Math.Exp(t) - 1 + Math.Sin(t));

        void Expect(double order, string derivative)
        {
            var expected = new Tape(Formula.Parse(derivative).Bind(_ => Expr.T));
            code.Pose(("alpha", order));
            code.Expect("source", [.. times.Select(t => expected.At(0, t))], [0.5], times);
        }
    }

    private static void Names(Interpreter code)
    {
        string[] names = ExportTests.AwkwardNames;
        code.Load(Samples.Plan(ExportTests.AwkwardSweep));
        code.Pose([.. names.Select((name, i) => (name, 1.0 / (i + 2)))]);
        double sum = names.Select((_, i) => (i + 1.0) / (i + 2)).Sum();
        code.Expect("exact", [sum * Math.Sin(0.3) * 4], [0.3], [2]);
        code.Expect("source", [sum * Math.Sin(0.3) * (1 + 8 / (3 * Math.Sqrt(Math.PI)))], [0.3], [1]);
    }

    private static void Arguments(Interpreter code)
    {
        const string Sweep = """
            problem: {domain: [1, L], T: 2*L, exact: 'lambda*T + x*t^sigma + sum(j, 1, K, j)'}
            alpha: [0.3, 0.5]
            sigma: 2
            parameters: {L: 3, K: 2, lambda: 1}
            """;
        code.Load(Samples.Plan(Sized(Sweep)));
        code.ExpectRefusal("needs a value for alpha");
        code.ExpectRefusal("has no argument sgima", ("alpha", 0.5), ("sgima", 1));
        code.ExpectRefusal("hold only for K = 2", ("alpha", 0.5), ("K", 3));
        code.ExpectRefusal("two values for lambda_", ("alpha", 0.5), ("lambda", 3), ("lambda_", 3));

        code.Pose(("alpha", 0.5), ("N", 64), ("L", 4));
        code.Expect("exact", [11 + 4, 11 + 8], [1, 2], [2]);
        code.Expect("diffusivity", [1, 1], [1, 2], [2]);
        code.Expect("right", [11 + 16], [2]);
        code.Expect("right", [11 + 16, 11 + 16], [7, 8], [2]);
        code.Expect("initial", [11, 11], [1, 2], [5]);

        code.ExpectOnGrid("exact", [1, 2], [1, 2, 3], (x, t) => 11 + x * t * t);

        code.Pose(("alpha", 0.5), ("T", 10), ("lambda_", 2), ("sigma", 0));
        code.Expect("initial", [24, 25], [1, 2]);
        code.Expect("source", [0, 0], [2], [0, 1]);
    }
}
