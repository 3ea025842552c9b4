using System.Text.RegularExpressions;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>One formula of a member, as a function of its variables.</summary>
internal sealed record Part(Name[] Variables, Expr Formula)
{
    /// <summary>Its key within a term of a list, such as `order`.</summary>
    public string? Key { get; init; }

    /// <summary>The side or the start, if it is given only there.</summary>
    public Edge? Edge { get; init; }
}

/// <summary>A key of the problem with its formulas, in rows as a <see cref="Datum"/> has them. It has none if it is absent.</summary>
internal sealed record Member(string Key, DatumShape Shape, Part[][] Rows);

/// <summary>A sweep's problem with all its data in closed form, and with α, T and the parameters as symbols.</summary>
internal sealed partial class SymbolicProblem
{
    private static readonly Name[] AllVariables = [Expr.U, Expr.Ux, Expr.Uy, Expr.S, Expr.X, Expr.Y, Expr.T];

    private SymbolicProblem(SweepDefinition sweep, Point[] points, Func<string, bool> isTaken)
    {
        Name = points[0].Problem!;
        ProblemChoice choice = ProblemsOf(sweep).First(problem => problem.Name == Name);
        if (choice.Text.Formulas.Polygon is not null)
        {
            throw new SolveException(
                "its `domain` is a triangulation. With a rectangle in its place, the source is the same"
            );
        }

        Arguments = new(sweep, choice, points, word => isTaken(word) || IsMemberName(word));
        FinalTime = Constant(choice.FinalTime);
        Domain = [.. choice.Domain.Select(extent => new[] { Constant(extent.Low), Constant(extent.High) })];
        Edges =
        [
            Edge.Start,
            .. Domain
                .Zip([Expr.X, Expr.Y])
                .SelectMany(along =>
                    new Edge[] { new(along.Second, along.First[0], 1), new(along.Second, along.First[1], -1) }
                ),
        ];
        Equation = new(points[0].Spec.ToProblem(), points[0].Spec.FinalTime, Arguments.Find, (formula, valueOf) =>
            Edges.Aggregate(Bind(formula, valueOf), (bound, edge) => edge.Gathered(bound, Arguments))
        );
        Members = [.. Data.All.Select(MemberOf), .. Equation.Sides.SelectMany(MembersOf)];

        // The built-in problems have π as a number.
        Expr Constant(Placed placed) => placed.Constant == Math.PI ? Symbols.Pi : Bind(placed.Formula, Arguments.Find);
    }

    public string Name { get; }

    public Arguments Arguments { get; }

    public Equation Equation { get; }

    public Expr FinalTime { get; }

    /// <summary>The two ends in each direction.</summary>
    public Expr[][] Domain { get; }

    /// <summary>The start, and then the sides.</summary>
    public Edge[] Edges { get; }

    public Member[] Members { get; }

    /// <summary>Whether an order is over 1 anywhere in the sweep.</summary>
    public bool IsWave => Equation.Derivatives.Any(term => Arguments.ValuesOf(term.Order).Any(order => order > 1));

    /// <summary>The formula of a member that has one.</summary>
    public Part this[string key] => Members.Single(member => member.Key == key).Rows[0][0];

    /// <param name="plan">The sweep.</param>
    /// <param name="name">Which of its problems; null if it has only one.</param>
    /// <param name="isTaken">Whether the exported code uses a word for something else.</param>
    /// <exception cref="UsageException">The choice is unclear, or a part has no closed form.</exception>
    public static SymbolicProblem Of(SweepPlan plan, string? name, Func<string, bool> isTaken)
    {
        HashSet<string> posed = [.. ProblemsOf(plan.Definition).Select(problem => problem.Name)];
        string[] names =
        [
            .. plan.Points.Select(point => point.Problem).OfType<string>().Distinct().Where(posed.Contains),
        ];
        string listed = string.Join(", ", names.Select(Faults.Quote));
        name = (name, names) switch
        {
            (_, []) => throw new UsageException("The sweep has no `problem` to export."),
            (null, [var only]) => only,
            (null, _) => throw new UsageException(
                $"The sweep has several problems; choose one with --problem: {listed}."
            ),
            _ when names.Contains(name) => name,
            _ => throw new UsageException($"The sweep has no problem {Faults.Quote(name)}; it has {listed}."),
        };
        try
        {
            return new(plan.Definition, [.. plan.Points.Where(point => point.Problem == name)], isTaken);
        }
        catch (Exception e) when (e is SolveException or FormulaException)
        {
            throw new UsageException($"The problem cannot be exported: {e.Message.TrimEnd('.')}.");
        }
    }

    /// <summary>The terms whose sum is the source, given what each derivative and memory term makes of u.</summary>
    public IEnumerable<Expr> Terms(Expr u, Func<DerivativeTerm, Expr> applied) =>
        Equation.Derivatives.Concat(Equation.Memory).Select(applied).Concat(Equation.SpatialTerms(u));

    public Edge EdgeOf(BoundSide side) => Edges[1 + side.Number];

    private static IEnumerable<ProblemChoice> ProblemsOf(SweepDefinition sweep) =>
        sweep.Cases.SelectMany(one => one.Axes.GetValueOrDefault(Axes.Problem)?.Choices ?? []).OfType<ProblemChoice>();

    // Members, and the functions for their parts: `velocity_2`, `derivatives_1_order`, `left_transfer`.
    private static bool IsMemberName(string word) =>
        PartSuffix().Replace(word, "") is var key
        && (Data.All.Any(datum => datum.Key == key) || ProblemText.Blank.Sides.Any(side => side.Name == key));

    [GeneratedRegex(@"(_\d+(_[a-z]+)?|_transfer)$")]
    private static partial Regex PartSuffix();

    private Expr Bind(Formula formula, Func<string, Expr?> valueOf)
    {
        return Bound(Summation.WriteOut(formula.Root, bound => Count(Bound(bound))));

        Expr Bound(Expr e) =>
            Symbols.Rebuild(e, Symbols.Apply, name => name == Symbols.Pi || name == Symbols.E ? name : ValueOf(name));

        Expr ValueOf(Name name) =>
            valueOf(name.Text) ?? throw new SolveException($"`{name}` has no value in `{formula}`");

        double? Count(Expr bound) =>
            Arguments.RequireFixed(bound)
            ?? throw new SolveException(
                $"a sum is written out, so its bound {Symbols.Quote(bound)} must have one value; choose it with an override"
            );
    }

    private Member MemberOf(Datum datum)
    {
        int count = datum.Shape switch
        {
            DatumShape.PerDirection => Domain.Length,
            DatumShape.Tensor => Equation.Diffusivities.Count(),
            _ => datum.Parts.Length,
        };
        IEnumerable<Expr?[]> rows = datum switch
        {
            _ when datum == Data.Derivatives => Equation.Derivatives.Select(term =>
                term.From is null
                    ? new Expr?[] { term.Order, term.Weight }
                    : [null, null, term.From, term.Order, term.Weight]
            ),
            _ when datum == Data.Memory => Equation.Memory.Select(term => new[] { -term.Order, term.Weight }),
            _ when datum == Data.InitialRate && !IsWave => [],
            _ when datum == Data.InitialRate && Equation is { InitialRate: null, Exact: { } u } =>
            [
                [u.Derivative(Expr.T)],
            ],
            _ when datum == Data.Exact && Equation.Exact is null => [],
            _ when datum == Data.Source && Equation is { Source: null, Exact: { } u } =>
            [
                [Manufactured(u)],
            ],
            _ when datum == Data.Initial && Equation is { Initial: null, Exact: { } u } =>
            [
                [u],
            ],
            _ =>
            [
                [.. Enumerable.Range(0, count).Select(part => Equation[datum, part].Formula)],
            ],
        };
        return new(
            datum.Key,
            count == 1 ? DatumShape.Scalar
                : datum.Shape == DatumShape.Tensor ? DatumShape.PerDirection
                : datum.Shape,
            [
                .. rows.Select(row =>
                    row.Zip(datum.Parts)
                        .Where(one => one.First is not null)
                        .Select(one => PartOf(one.First!, one.Second))
                        .ToArray()
                ),
            ]
        );

        Part PartOf(Expr formula, DatumPart part) =>
            datum == Data.Initial || datum == Data.InitialRate
                ? On(Edge.Start, datum.Key, formula)
                : new(VariablesAmong(part.Variables == Variables.None ? Variables.T : part.Variables), formula)
                {
                    Key = part.Key.Title,
                };
    }

    private IEnumerable<Member> MembersOf(BoundSide side)
    {
        yield return OnSide(side.Name, side.Value?.Formula ?? Equation.Condition(side, Equation.Exact!));
        yield return OnSide($"{side.Name}_transfer", side.Transfer.Formula);

        Member OnSide(string key, Expr formula) =>
            new(
                key,
                DatumShape.Scalar,
                side.Kind == SideKind.Periodic
                    ? []
                    :
                    [
                        [On(EdgeOf(side), key, formula)],
                    ]
            );
    }

    // The solver takes the limit of any 0/0. Exported without its limit, one on an edge would leave no value at all.
    private Part On(Edge edge, string key, Expr formula)
    {
        const int Tried = 64;
        formula = edge.WithLimits(formula, Arguments);
        if (edge == Edge.Start && !IsFinite())
        {
            // Powers of t may cancel, as in (t^2 + k*t)/t.
            formula = TimeTerm.Expand(formula, Arguments).Aggregate((Expr)0, (sum, term) => sum + term.Expression);
        }

        return IsFinite()
            ? new(VariablesAmong(Data.SpaceAndTime), formula) { Edge = edge }
            : throw new UsageException(
                $"`{key}` cannot be exported: as written, it is not finite at {edge.Variable} = {Symbols.Quote(edge.Position).Trim('`')}, "
                    + "and no closed form is known for its limit. Give its value there in the sweep file."
            );

        bool IsFinite() =>
            Arguments.Samples(edge.Restricted(Switches.Marked(formula))).Take(Tried).Any(double.IsFinite);
    }

    private Name[] VariablesAmong(Variables allowed) =>
        [
            .. AllVariables.Where(name =>
                name.Has(allowed) && (Domain.Length == 2 || !name.Has(Variables.Y | Variables.Uy))
            ),
        ];

    private Expr Manufactured(Expr u)
    {
        try
        {
            return Terms(u, term =>
                    term.From is null
                        ? term.Weight * new ClosedCaputo(term.Order, Arguments).Of(u)
                        : throw new UsageException(
                            "`source` cannot be exported: no closed form is known for a distributed order. Give `source`."
                        )
                )
                .Aggregate((sum, term) => sum + term);
        }
        catch (NoClosedFormException e)
        {
            throw new UsageException(
                $"`source` cannot be exported: no closed form is known for the Caputo derivative of {Symbols.Quote(e.Term)} in `exact`. "
                    + "Give `source`, or build `exact` from powers of t, exponentials, waves and t^(b-1)*mittag_leffler(a, b, c*t^a)."
            );
        }
    }
}
