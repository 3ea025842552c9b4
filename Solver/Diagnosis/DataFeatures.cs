using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A break of a datum, met along one coordinate.</summary>
internal sealed record Irregularity(BoundDatum Datum, Coordinate Along, SpaceTimePoint Point, CurveBreak Break)
{
    /// <summary>Such as "the source jumps at t = 0.3".</summary>
    public string Description => $"{Datum.Name} {Verb} at {Along.Describe(Break.Place)}{(IsSeam ? Seam : "")}";

    /// <summary>Whether this is where the ends of a periodic coordinate meet.</summary>
    public bool IsSeam => Along.IsPeriodic && Break.Place == Along.From;

    /// <summary>The c of c·(distance/length)^Order, by a fourth difference of the datum across the break.</summary>
    public double Amplitude()
    {
        const double Width = 1.0 / 4096;
        double first = (Break.AtEnd, Break.Place == Along.From) switch
        {
            (false, _) => -1.75,
            (_, true) => 0.25,
            _ => -4.25,
        };
        var tape = new Tape(Datum.Formula);
        return Math.Abs(At(0) - 4 * At(1) + 6 * At(2) - 4 * At(3) + At(4)) * Math.Pow(Width, -Break.Order);

        double At(int i) => Beside((first + i) * Width).ValueOf(tape);
    }

    public Effect EffectIn(Equation equation) =>
        Effect.Of(equation, Datum.Name, Amplitude()) with
        {
            IsJump = Break.IsJump && !Along.IsTime,
        };

    /// <summary>The point that lies off the break by a share of the coordinate's range.</summary>
    public SpaceTimePoint Beside(double share) =>
        Point.With(Along, (IsSeam && share < 0 ? Along.To : Break.Place) + share * Along.Length);

    /// <summary>Whether it lies on a node of so many equal intervals.</summary>
    public bool IsOnNode(int intervals)
    {
        double nodes = (Break.Place - Along.From) / Along.Length * intervals;
        return Math.Abs(nodes - Math.Round(nodes)) < 1e-6;
    }

    /// <summary>The least number of equal intervals that puts a node on it, if that is at most 1000.</summary>
    public int? NodePeriod() => Enumerable.Range(1, 1000).Where(IsOnNode).Cast<int?>().FirstOrDefault();

    private static string Seam => ", where the periodic sides meet";

    private string Verb =>
        Break.Order switch
        {
            < -0.05 => "is unbounded",
            < 0.05 => "jumps",
            1 when !Break.AtEnd => "has a kink",
            _ => "is not smooth",
        };
}

/// <summary>A narrow peak of a datum, met along one coordinate.</summary>
internal sealed record Peak(BoundDatum Datum, Coordinate Along, SpaceTimePoint Point, double Width)
{
    /// <summary>Whether it is the datum's slope that peaks, at a steep front.</summary>
    public bool IsFront { get; init; }

    public string Subject => IsFront ? $"the slope of {Datum.Name}" : Datum.Name;

    /// <summary>By how much the datum changes across it.</summary>
    public Effect EffectIn(Equation equation)
    {
        var tape = new Tape(Datum.Formula);
        double[] values =
        [
            .. Enumerable
                .Range(-4, 9)
                .Select(i =>
                    Point.With(Along, Math.Clamp(Point[Along] + i * Width, Along.From, Along.To)).ValueOf(tape)
                ),
        ];
        return Effect.Of(equation, Datum.Name, values.Max() - values.Min()) with { IsJump = !Along.IsTime };
    }
}

/// <summary>The breaks and narrow peaks of some data, found along lines through their critical points.</summary>
internal sealed class DataFeatures
{
    private const int MostCrossings = 3;

    // How far off a critical point a line passes, as a share of the range.
    private const double Offset = 1e-9;

    private const int MostFeaturePoints = 16;

    private static readonly Memo<(Expr, Coordinate), (CurveBreak[], CurvePeak[])> Lines = new();
    private static readonly Memo<(Expr, Region), DataFeatures> Formulas = new();

    public DataFeatures(IEnumerable<BoundDatum> data, Region region)
    {
        foreach (BoundDatum datum in data)
        {
            Expr formula = PlainPowers.Without(datum.Formula);
            if (formula is not Number)
            {
                DataFeatures found = Formulas.Of((formula, region), () => new DataFeatures(formula, region));
                foreach (Irregularity rough in found.Breaks.Where(rough => IsInside(rough, region)))
                {
                    Breaks.Add(rough with { Datum = datum });
                }

                foreach (Peak peak in found.Peaks.Where(peak => region.Contains(peak.Point)))
                {
                    Peaks.Add(peak with { Datum = datum });
                }
            }
        }
    }

    private DataFeatures(Expr formula, Region region) => Add(new("", formula), region);

    public List<Irregularity> Breaks { get; } = [];

    public List<Peak> Peaks { get; } = [];

    /// <summary>Spots on the peaks and on both sides of the breaks, which generic ones would miss.</summary>
    public IEnumerable<SpaceTimePoint> FeaturePoints =>
        Breaks
            .Where(rough => !rough.Break.AtEnd && !rough.IsSeam)
            .SelectMany(rough => new[] { rough.Beside(-1e-5), rough.Beside(1e-5) })
            .Concat(Peaks.Select(peak => peak.Point))
            .Take(MostFeaturePoints);

    // A line through the rectangle around a triangulation also meets what a formula does outside it.
    private static bool IsInside(Irregularity rough, Region region) =>
        region.Contains(rough.Beside(-1e-6)) && region.Contains(rough.Beside(1e-6));

    private void Add(BoundDatum datum, Region region)
    {
        Coordinate[] moving = [.. region.Coordinates.Where(coordinate => coordinate.Moves(datum.Formula))];
        Expr[] parts = moving.Length > 1 ? CriticalPoints.Parts(datum.Formula) : [];
        double[][] crossings = [.. moving.Select(coordinate => Crossings(parts, coordinate, region))];
        foreach (Coordinate along in moving)
        {
            List<SpaceTimePoint> points = [region.GenericPoint];
            foreach ((Coordinate other, double[] places) in moving.Zip(crossings).Where(pair => pair.First != along))
            {
                points.AddRange([.. points.SelectMany(point => places.Select(place => point.With(other, place)))]);
            }

            foreach (SpaceTimePoint through in points)
            {
                Expr shape = Shape(region.Along(along, datum.Formula, through));
                if (along.Moves(shape))
                {
                    (CurveBreak[] breaks, CurvePeak[] peaks) = Lines.Of((shape, along), () => Scan(shape, along));
                    Breaks.AddRange(breaks.Select(one => new Irregularity(datum, along, At(one.Place), one)));

                    // Beside a point where the formula has no limit, a line sees a peak as narrow as it is near.
                    double narrowest = moving.Length > 1 ? 100 * Offset * along.Length : 0;
                    Peaks.AddRange(
                        peaks
                            .Where(one => through == region.GenericPoint || one.Width > narrowest)
                            .Select(one => new Peak(datum, along, At(one.Place), one.Width))
                    );
                }

                SpaceTimePoint At(double place) => through.With(along, place);
            }
        }
    }

    /// <summary>Values of a coordinate that lie inside a feature, which an generic line might pass by.</summary>
    private static double[] Crossings(Expr[] parts, Coordinate coordinate, Region region)
    {
        double[] criticalPoints = CriticalPoints.Of(
            parts.Where(coordinate.Moves).Select(part => region.Along(coordinate, part, region.GenericPoint)),
            coordinate
        );
        if (criticalPoints.Length == 0)
        {
            return [];
        }

        // Just off each critical point, where a peak is still high and a jump has taken a side, and between them.
        double[] bounds = [coordinate.From, .. criticalPoints.Take(MostCrossings).Order(), coordinate.To];
        return
        [
            .. bounds[1..^1].Select(place => place + Offset * coordinate.Length),
            .. bounds.Zip(bounds[1..], (from, to) => from + 0.457 * (to - from)),
        ];
    }

    /// <summary>The line less the constants that scale or shift it, so that the lines of φ(t)·g(x) are one.</summary>
    private static Expr Shape(Expr line) =>
        line switch
        {
            Call { Function.Name: "+" or "-" or "*", Arguments: [Number, var rest] } => Shape(rest),
            Call { Function.Name: "+" or "-" or "*" or "/", Arguments: [var rest, Number] } => Shape(rest),
            _ => line,
        };

    private static (CurveBreak[], CurvePeak[]) Scan(Expr line, Coordinate coordinate)
    {
        double[] criticalPoints = CriticalPoints.In(line, coordinate);
        var curve = new Curve(line, coordinate, criticalPoints);
        return ([.. Diagnosis.Breaks.Of(curve, criticalPoints)], [.. Diagnosis.Peaks.Of(curve)]);
    }
}
