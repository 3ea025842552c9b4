using Subdiffusion.Solver.Formulas;
using static System.FormattableString;

namespace Subdiffusion.Solver.Problems;

/// <summary>A point of space and time.</summary>
internal readonly record struct SpaceTimePoint(double X, double Y, double T)
{
    public double this[Coordinate coordinate] =>
        coordinate.Variable.Variables switch
        {
            Variables.X => X,
            Variables.Y => Y,
            _ => T,
        };

    public SpaceTimePoint With(Coordinate coordinate, double value) =>
        coordinate.Variable.Variables switch
        {
            Variables.X => this with { X = value },
            Variables.Y => this with { Y = value },
            _ => this with { T = value },
        };

    public double ValueOf(Tape formula) => formula.At(X, Y, T);

    /// <summary>The value, or the limit where that is 0/0, as it often is on a side.</summary>
    public double LimitOf(Tape formula) =>
        ValueOf(formula) is var value && double.IsNaN(value) ? Limit.Of(formula.Expression, X, Y, T) : value;
}

/// <summary>x, y or t, with its range.</summary>
internal sealed record Coordinate(Name Variable, double From, double To, bool IsPeriodic = false)
{
    public bool IsTime => Variable.HasT;

    public double Length => To - From;

    public double At(double fraction) => From + fraction * Length;

    public bool Moves(Expr formula) => formula.Has(Variable.Variables);

    /// <summary>Such as "x = 0.3". Rounding in the search for a place would otherwise show as 1e-17.</summary>
    public string Describe(double place) =>
        Invariant($"{Variable.Text} = {(Math.Abs(place) < 1e-7 * Length ? 0 : place):G6}");

    public Expr Fix(Expr formula, double place) =>
        Moves(formula) ? formula.Substitute(name => name == Variable.Text ? (Expr)place : null) : formula;
}

/// <summary>The domain, times [0, T].</summary>
internal sealed class Region(Coordinate[] space, Coordinate time, string? meshDigest = null)
{
    // Irregular, so that no symmetry or zero of a formula hides anything.
    private static readonly double[] Fractions = [0.457, 0.173, 0.739, 0.031, 0.877, 0.311, 0.983, 0.593];

    private static readonly Memo<(Coordinate, Coordinate?, double, string?), Region> Known = new();

    public Coordinate[] Space => space;

    public Coordinate Time => time;

    /// <summary>The domain, where the coordinates only bound it.</summary>
    public Triangulation? Triangulation => meshDigest is null ? null : new Polygon(meshDigest, []).Triangulation;

    public Coordinate[] Coordinates { get; } = [.. space, time];

    /// <summary>A point at which nothing special is likely to happen.</summary>
    public SpaceTimePoint GenericPoint => PointAt(0, 2);

    /// <summary>Eight generic points, no two of which share a coordinate.</summary>
    public IReadOnlyList<SpaceTimePoint> GenericPoints => field ??= [.. Fractions.Select((_, i) => PointAt(i, i + 6))];

    /// <summary>The length or the area of the domain.</summary>
    public double Measure =>
        Triangulation?.Area ?? space.Aggregate(1.0, (product, coordinate) => product * coordinate.Length);

    /// <summary>The problems of a sweep get the same object, which may then be part of a key.</summary>
    public static Region Of(Problem problem, double finalTime)
    {
        var x = new Coordinate(Expr.X, problem.Left, problem.Right, problem.LeftSide.Kind == SideKind.Periodic);
        Coordinate? y = problem is { Bottom: { } bottom, Top: { } top }
            ? new(Expr.Y, bottom, top, problem.BottomSide.Kind == SideKind.Periodic)
            : null;
        string? mesh = problem.Polygon?.Digest;
        return Known.Of((x, y, finalTime, mesh), () => new(y is null ? [x] : [x, y], new(Expr.T, 0, finalTime), mesh));
    }

    /// <summary>The largest finite |value|, or 0.</summary>
    public static double Largest(IEnumerable<double> values) =>
        values.Aggregate(0.0, (largest, value) =>
            double.IsFinite(value) ? Math.Max(largest, Math.Abs(value)) : largest
        );

    /// <summary>The largest finite |value| over the scattered points.</summary>
    public double SizeOf(Expr formula)
    {
        return formula is Number constant ? Largest([constant.Value]) : SizeOf(new Tape(formula));
    }

    public double SizeOf(Tape formula) => Largest(GenericPoints.Select(point => point.ValueOf(formula)));

    /// <summary>The formula along one coordinate, with the others fixed at those of a point.</summary>
    public Expr Along(Coordinate coordinate, Expr formula, SpaceTimePoint through) =>
        Coordinates
            .Where(other => other != coordinate)
            .Aggregate(formula, (line, other) => other.Fix(line, through[other]));

    /// <summary>The formula with x, y and t fixed at a generic point.</summary>
    public Expr AtGenericPoint(Expr formula) =>
        Coordinates.Aggregate(formula, (rest, coordinate) => coordinate.Fix(rest, GenericPoint[coordinate]));

    public string DescribeSpace(SpaceTimePoint point) =>
        string.Join(", ", space.Select(one => one.Describe(point[one])));

    public string Describe(SpaceTimePoint point) => $"{DescribeSpace(point)}, {time.Describe(point.T)}";

    public bool Contains(SpaceTimePoint point) => Triangulation?.Contains(new(point.X, point.Y)) != false;

    private SpaceTimePoint PointAt(int place, int moment)
    {
        double t = time.At(Fraction(moment));
        if (Triangulation is not { } mesh)
        {
            return new(space[0].At(Fraction(place)), space is [_, var y] ? y.At(Fraction(place + 5)) : 0, t);
        }

        (int a, int b, int c) = mesh.Triangles[(int)(Fraction(place) * mesh.Triangles.Length)];
        Vertex onEdge = new Segment(mesh.Vertices[a], mesh.Vertices[b]).At(Fraction(place + 5));
        Vertex inside = new Segment(onEdge, mesh.Vertices[c]).At(Fraction(place + 3));
        return new(inside.X, inside.Y, t);
    }

    private static double Fraction(int i) => Fractions[i % Fractions.Length];
}
