using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Diagnosis;

namespace Subdiffusion.Client.Judging;

/// <summary>Gathers the evidence on one series and has it judged. An outcome that is absent is no evidence.</summary>
internal sealed class Inquiry
{
    private readonly Series _series;
    private readonly Point[] _points;
    private readonly ErrorMeasure _measure;
    private readonly ErrorScale? _scale;
    private readonly Prediction? _prediction;
    private readonly Evidence? _evidence;
    private readonly Dictionary<Point, SolvedPoint>? _samples;

    public Inquiry(Series series, SweepPlan plan, IReadOnlyDictionary<string, Outcome> outcomes)
    {
        _series = series;
        _points = [.. series.Rows.Select(row => plan.Points[row])];
        _measure = plan.Definition.Measure;
        if (Examinations.Of(_points[^1].Spec) is { } problem)
        {
            _scale = ScaleOf(problem, outcomes);
            _prediction = Predict(_points[^1], _scale);
            _evidence = Gather(plan, outcomes, _scale, _prediction);
            _samples = _evidence?.Samples.ToDictionary(sample => sample.Point);
        }

        Judgement = _evidence is null ? Judge.Unsolved : Judge.Of(_evidence);
    }

    public Judgement Judgement { get; }

    /// <summary>An M that would make the spatial error negligible, where it is not.</summary>
    public int? AdvisedM =>
        _evidence is { RefinesSpace: false } evidence
        && (Judgement.Cause == Cause.Space || evidence.Samples.Any(sample => sample.IsCrossLimited))
            ? SpaceLimit.AdvisedM(evidence)
            : null;

    public double? Predicted(Point point)
    {
        if (Judgement.Withholds || _prediction is null)
        {
            return null;
        }

        // σ, γ or α may be a formula of the refined axis.
        Point finest = _points[^1];
        bool alike =
            point.Sigma == finest.Sigma
            && point.Gamma == finest.Gamma
            && point.Alpha == finest.Alpha
            && point.ExpectedOrder == finest.ExpectedOrder;
        return alike || Examinations.Of(point.Spec) is not { } problem
            ? _prediction.Order
            : Predict(point, _scale! with { Problem = problem }).Order;
    }

    /// <summary>The error along the axis that is not refined, in the units of the point's own.</summary>
    public double? CrossErrorOf(Point point)
    {
        if (_evidence is not { Cross: { } cross })
        {
            return null;
        }

        SolvedPoint sample = SampleOf(point) ?? _evidence.Finest;
        double error = cross.At(OtherSize(point)) / _measure.Scale(sample.Result, _measure.Norm);
        return double.IsFinite(error) ? error : null;
    }

    /// <summary>Whether that error spoils the point's order; null if either is not known.</summary>
    public bool? IsCrossLimited(Point point) => _evidence?.Cross is null ? null : SampleOf(point)?.IsCrossLimited;

    private SolvedPoint? SampleOf(Point point) => _samples?.GetValueOrDefault(point);

    private int OtherSize(Point point) => _series.RefinesSpace ? point.N : point.M;

    private ErrorScale ScaleOf(Examination problem, IReadOnlyDictionary<string, Outcome> outcomes)
    {
        Point finest = _points.LastOrDefault(
            point => outcomes.GetValueOrDefault(point.Item.Id)?.Result is not null,
            _points[^1]
        );
        return outcomes.GetValueOrDefault(finest.Item.Id)?.Result is { } result
            ? new(
                finest,
                _measure.Norm,
                problem,
                _measure.Absolute(result, _measure.Norm),
                Math.Max(result.SolutionSize, problem.ExactSize)
            )
            : new(finest, _measure.Norm, problem, Error: 0, SolutionSize: 1);
    }

    private Prediction Predict(Point point, ErrorScale scale)
    {
        Point neighbour = ReferenceEquals(point, _points[^1]) ? _points[Math.Max(0, _points.Length - 2)] : _points[^1];
        return new(point, neighbour, _series.RefinesSpace, scale, _measure);
    }

    private Evidence? Gather(
        SweepPlan plan,
        IReadOnlyDictionary<string, Outcome> outcomes,
        ErrorScale scale,
        Prediction prediction
    )
    {
        SolvedPoint[] samples = [.. _points.Select(Sampled).OfType<SolvedPoint>().DistinctBy(sample => sample.Size)];
        if (samples.Length == 0)
        {
            return null;
        }

        CrossError? cross = null;
        if (_series.Probes.Length > 0)
        {
            cross = CrossError.Of(_series, outcomes, _measure, prediction, scale.SolutionSize);
        }

        // Where N and M are tied, both parts fall, and the prediction allows for both.
        if (cross is not null && !prediction.IsTied && samples[^1].Point.MeasuresOtherAxis(_series.RefinesSpace))
        {
            cross = Allowed(cross, samples, prediction);
            samples = [.. samples.Select(WithShare)];
        }

        return new(_series, _measure, scale, prediction)
        {
            Samples = samples,
            Cross = cross,
            Controls = new(plan.Series.Count),
            Kinds = plan.Kinds,
        };

        SolvedPoint? Sampled(Point point)
        {
            Outcome? outcome = outcomes.GetValueOrDefault(point.Item.Id);
            if (outcome?.Result is not { } result || _measure.Error(result, _measure.Norm) is not { } error)
            {
                return null;
            }

            double floor = _points.Length < 2 ? 0 : RoundingLimit.Floor(point, result, scale);
            return new(point, outcome, _series.SizeOf(point), error)
            {
                IsRounding = _measure.Absolute(result, _measure.Norm) <= floor,
            };
        }

        SolvedPoint WithShare(SolvedPoint sample) =>
            sample.IsRounding
                ? sample
                : sample with
                {
                    CrossShare = cross.At(OtherSize(sample.Point)) / Absolute(sample),
                };
    }

    private CrossError Allowed(CrossError cross, SolvedPoint[] samples, Prediction prediction)
    {
        if (samples is not [.., var coarse, var fine])
        {
            return cross;
        }

        double order = prediction.LikelyOrder;
        double fall = Math.Pow(fine.Size / coarse.Size, order);
        int size = OtherSize(fine.Point);

        // A probe with very few steps sees too little of the error in time, which is what levels a series along M.
        bool level = CrossError.AreLevel(Absolute(coarse), Absolute(fine), fall);
        if (_series.RefinesSpace && level && cross.At(size) > 1e-3 * Absolute(fine))
        {
            return cross.Scaled(size, Absolute(fine));
        }

        return cross.AllowedBy(Absolute(coarse), Absolute(fine), fall, size);
    }

    private double Absolute(SolvedPoint sample) => _measure.Absolute(sample.Result, _measure.Norm);
}
