using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>One observed quantity of one solution.</summary>
internal sealed class Gauge
{
    private readonly Observable _quantity;
    private readonly SolutionReader _reader;
    private readonly Func<double, double> _read;

    /// <summary>With <paramref name="exact"/>, it is the quantity of that solution, by the reader's quadrature.</summary>
    public Gauge(Observable quantity, SolutionReader reader, BoundProblem problem, Field? exact = null)
    {
        _quantity = quantity;
        _reader = reader;
        if (quantity.Point is { } point)
        {
            Func<double> value = reader.ValueAt(point);
            _read = exact is not null
                ? t => exact.At(point[0], point.ElementAtOrDefault(1), t)
                : _ => Noting(Vectors.MaxAbs(reader.Solution), value());
            return;
        }

        Expr formula = Bound(problem, exact?.Formula);
        bool atNodes =
            quantity.Kind != ObservableKind.Integral && !Bound(problem, null).Has(Variables.Ux | Variables.Uy);
        Points points = atNodes ? reader.Nodes : reader.Points;
        HashSet<Expr> named = [formula, .. formula.Calls().SelectMany(call => call.Arguments)];
        (Expr Name, double[] Values)[] state =
        [
            .. new Expr[] { Expr.U, Expr.Ux, Expr.Uy, SolutionReader.Grad2 }
                .Where(named.Contains)
                .Select(name => (name, new double[points.Count])),
        ];
        var nodal = new NodalFormula(formula, points, state, problem.Cancellation);
        var values = new double[points.Count];
        double volume = problem.Equation.Region.Measure;
        _read = t =>
        {
            foreach ((Expr name, double[] part) in state)
            {
                if (atNodes)
                {
                    reader.Solution.CopyTo(part, 0);
                }
                else
                {
                    reader.Evaluate((Name)name, part);
                }
            }

            nodal.Evaluate(t, values);
            return Reduced(values, points, t, volume);
        };
    }

    /// <summary>The size of its terms so far, and so of its rounding.</summary>
    public double Scale { get; private set; }

    /// <summary>Of the solution that the reader has, which is that at t.</summary>
    public double Read(double t) =>
        _read(t) is var value && double.IsFinite(value) ? value : throw NotFinite(new(T: t));

    private double Reduced(double[] values, Points points, double t, double volume)
    {
        if (Vectors.FirstNotFinite(values) is >= 0 and var bad)
        {
            throw NotFinite(points.At(bad, t));
        }

        (double least, double greatest) = Vectors.Range(values);
        double size = Math.Max(-least, greatest);
        return _quantity.Kind switch
        {
            ObservableKind.Integral => Noting(size * volume, _reader.Integral(values)),
            ObservableKind.Max => Noting(size, greatest),
            _ => Noting(size, least),
        };
    }

    private double Noting(double size, double value)
    {
        Scale = Math.Max(Scale, size);
        return value;
    }

    private SolveException NotFinite(Location place) =>
        new($"The observed `{_quantity.Formula}` is not finite at {place}.");

    private Expr Bound(BoundProblem problem, Expr? exact)
    {
        Expr ux = exact?.Derivative(Expr.X) ?? Expr.Ux;
        Expr uy = exact?.Derivative(Expr.Y) ?? Expr.Uy;
        return Formula
            .ParseStandard(_quantity.Formula)
            .Bind(name =>
                !Observable.Variables(problem.Dimension).Contains(name)
                    ? problem.Equation.Parameter(name)
                    : name switch
                    {
                        "u" => exact ?? Expr.U,
                        "u_x" => ux,
                        "u_y" => uy,
                        "grad2" => exact is null ? SolutionReader.Grad2 : ux * ux + uy * uy,
                        _ => new Name(name),
                    }
            );
    }
}
