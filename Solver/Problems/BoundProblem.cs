using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>A problem with its parameters put in, and with what was left out derived from its exact solution.</summary>
internal sealed class BoundProblem
{
    private readonly Func<string, Expr?> _valueOf;
    private readonly Separation? _exact;
    private readonly Expr _mu,
        _c,
        _u = 0;
    private readonly double _alpha;
    private readonly CancellationToken _cancellation;

    public BoundProblem(SolveRequest request, CancellationToken cancellation)
    {
        (Problem, _alpha, _cancellation) = (request.Problem, request.Alpha, cancellation);
        _valueOf = name =>
            name switch
            {
                "x" => Expr.X,
                "t" => Expr.T,
                "alpha" => request.Alpha,
                "T" => request.Mesh.FinalTime,
                _ => Formula.Lookup(request.Parameters, name),
            };

        _mu = FreeOfTime("diffusivity", Problem.Diffusivity);
        _c = FreeOfTime("reaction", Problem.Reaction);
        if (Problem.Exact is { } exact)
        {
            _exact = Separation.Of(_u = exact.Bind(_valueOf));
            Exact = Field.Of($"the exact solution `{exact}`", _exact);
        }

        Source = Problem.Source is null && Exact is not null ? Manufactured() : Given("source", Problem.Source);
        LeftBoundary = Boundary("left", Problem.LeftValue);
        RightBoundary = Boundary("right", Problem.RightValue);
    }

    public Problem Problem { get; }

    public Field? Exact { get; }

    public Field Source { get; }

    public Field LeftBoundary { get; }

    public Field RightBoundary { get; }

    /// <summary>The source that the exact solution asks for, whether or not another is given.</summary>
    public Field Manufactured() => Field.Manufactured(Exact!.Name, _exact!, _mu, _c, _alpha, _cancellation);

    /// <summary>A place where the exact solution or its flux μ u_x jumps at time t, or null.</summary>
    public double? Jump(double t) =>
        Checks.JumpCheck.Find(_u, Problem.Left, Problem.Right, t)
        ?? Checks.JumpCheck.Find(_mu * _u.Derivative(Expr.X), Problem.Left, Problem.Right, t);

    public void Diffusivity(ReadOnlySpan<double> x, Span<double> mu)
    {
        string name = $"the diffusivity `{Problem.Diffusivity}`";
        Sample(name, _mu, x, mu);
        for (int i = 0; i < mu.Length; i++)
        {
            if (mu[i] <= 0)
            {
                throw new SolveException(
                    FormattableString.Invariant(
                        $"The diffusivity `{Problem.Diffusivity}` is {mu[i]:G6} at {Field.Place(x[i], null)}; it must be positive."
                    )
                );
            }
        }
    }

    public void Reaction(ReadOnlySpan<double> x, Span<double> c) =>
        Sample($"the reaction `{Problem.Reaction}`", _c, x, c);

    public void Initial(ReadOnlySpan<double> x, Span<double> u)
    {
        if (Problem.Initial is { } initial)
        {
            Sample($"the initial value `{initial}`", initial.Bind(name => name == "t" ? 0 : _valueOf(name)), x, u);
        }
        else
        {
            ExactAtStart(x, u);
            for (int i = 0; i < u.Length; i++)
            {
                if (!double.IsFinite(u[i]))
                {
                    throw new SolveException(
                        $"No finite limit as t → 0 was found for {Exact?.Name} at {Field.Place(x[i], null)}. If it has one, write it so that it does not cancel there, as with expm1 and log1p."
                    );
                }
            }
        }
    }

    /// <summary>The limit of the exact solution as t → 0⁺; 0 where there is no exact solution.</summary>
    public void ExactAtStart(ReadOnlySpan<double> x, Span<double> u)
    {
        Expr separated = _exact?.Products.Aggregate((Expr)0, (sum, p) => sum + InitialLimit.Of(p.Time) * p.Space) ?? 0;
        new Tape(separated).Evaluate(x, 0, u);
        if (_exact is { Rest.IsZero: false })
        {
            var rest = new Tape(_exact.Rest);
            for (int i = 0; i < u.Length; i++)
            {
                u[i] += InitialLimit.At(rest, x[i]);
            }
        }
    }

    private static void Sample(string name, Expr formula, ReadOnlySpan<double> x, Span<double> values)
    {
        new Tape(formula).Evaluate(x, 0, values);
        Field.RequireFinite(name, values, x);
    }

    private Expr FreeOfTime(string role, Formula formula) =>
        formula.Uses("t")
            ? throw new SolveException(
                $"The {role} `{formula}` depends on t. The schemes and their theory hold for coefficients of x alone."
            )
            : formula.Bind(_valueOf);

    private Field Given(string role, Formula? formula) =>
        Field.Of($"the {role} `{formula}`", Separation.Of(formula?.Bind(_valueOf) ?? 0));

    private Field Boundary(string side, Formula? formula) =>
        formula is null && Exact is not null ? Exact : Given($"{side} boundary value", formula);
}
