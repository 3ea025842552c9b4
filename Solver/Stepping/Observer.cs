using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Solver.Stepping;

/// <summary>Records the observed quantities at every level, and the whole solution at the times that were asked for.</summary>
internal sealed class Observer
{
    private readonly SolveRequest _request;
    private readonly SolutionReader _reader;
    private readonly SolutionReader? _finer;
    private readonly Track[] _tracks;
    private readonly List<double>? _times;
    private readonly List<FieldAtTime> _fields = [];
    private readonly FieldLayout? _layout;
    private readonly int[] _nodes = [];
    private readonly double[] _before = [];
    private double _timeBefore;

    public Observer(SolveRequest request, BoundProblem problem, ISpace space, Reference? reference)
    {
        _request = request;
        _reader = SolutionReader.Of(space);
        _finer =
            reference?.Finer is { } finer && request.Observables.Any(one => one.IsNorm)
                ? SolutionReader.Of(finer)
                : null;
        _tracks =
        [
            .. request.Observables.Select(one => new Track(
                new Gauge(one, _reader, problem),
                one.IsNorm && reference is not null ? new Gauge(one, _finer ?? _reader, problem, reference.Exact) : null
            )),
        ];
        _times = _tracks.Length > 0 || request.Tolerance is not null ? [] : null;
        if (request.SnapshotTimes.Count > 0)
        {
            (_layout, _nodes) = _reader.Whole();
            _before = new double[_reader.Solution.Length];
        }
    }

    public Simulation Simulation =>
        new()
        {
            Times = _times?.ToArray(),
            Quantities = Array.ConvertAll(_tracks, track => track.Observed),
            Layout = _layout,
            Fields = [.. _fields],
        };

    private double NextSnapshot =>
        _fields.Count < _request.SnapshotTimes.Count ? _request.SnapshotTimes[_fields.Count] : double.PositiveInfinity;

    public void Record(int n, double t)
    {
        _times?.Add(t);
        if (_tracks.Length == 0 && double.IsInfinity(NextSnapshot))
        {
            return;
        }

        _reader.Refresh();
        _finer?.Refresh();
        foreach (Track track in _tracks)
        {
            track.Record(n, t);
        }

        double[] u = _reader.Solution;
        while (NextSnapshot <= t)
        {
            double share = n == 0 ? 1 : (NextSnapshot - _timeBefore) / (t - _timeBefore);
            _fields.Add(
                new(n, NextSnapshot, Array.ConvertAll(_nodes, node => double.Lerp(_before[node], u[node], share)))
            );
        }

        Array.Copy(u, _before, _before.Length);
        _timeBefore = t;
    }

    private sealed class Track(Gauge own, Gauge? reference)
    {
        private readonly List<double> _values = [];
        private OverTime? _gap;
        private OverTime? _size;

        public Observed Observed => new([.. _values], own.Scale, _gap, _size);

        public void Record(int n, double t)
        {
            _values.Add(own.Read(t));
            if (n > 0 && reference?.Read(t) is { } value)
            {
                _gap = Then(_gap, Math.Abs(value - _values[^1]));
                _size = Then(_size, Math.Abs(value));
            }
        }

        private static OverTime Then(OverTime? before, double now) => new(Math.Max(before?.Worst ?? 0, now), now);
    }
}
