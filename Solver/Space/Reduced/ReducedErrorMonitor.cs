using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Measures the reference plus a share of the solution, in coordinates. Levels are gathered, and measured together.
/// </summary>
internal sealed class ReducedErrorMonitor : IErrorMonitor
{
    private const int MostPending = 512;

    // A peak that is higher by only this share of the solution is higher by rounding.
    private const double Negligible = 1e-13;

    private readonly ErrorForm _form;
    private readonly ReducedSpace _own;
    private readonly double _ownShare;
    private readonly ReducedSpace? _finer;
    private readonly ProfileTerm[] _exact;
    private readonly PeakSearch _peaks;
    private readonly Matrix _coordinates;
    private readonly Matrix _images;
    private int _pending;
    private ErrorNorms _worst;

    public ReducedErrorMonitor(
        ErrorForm form,
        ReducedSpace own,
        double ownShare,
        ReducedSpace? finer,
        ProfileTerm[] exact,
        int steps,
        Workspace workspace
    )
    {
        int batch = Math.Min(steps, MostPending);
        _form = form;
        _own = own;
        _ownShare = ownShare;
        _finer = finer;
        _exact = exact;
        _peaks = new PeakSearch(form, own.Grid, batch, own.Cancellation);
        _coordinates = workspace.RentMatrix(batch, form.Coordinates);
        _images = workspace.RentMatrix(batch, form.Map.Columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(double t)
    {
        if (_pending == _coordinates.Rows)
        {
            MeasurePending();
            _pending = 0;
        }

        Span<double> coordinates = _coordinates.Row(_pending++);
        coordinates.Clear();
        Add(_own, _ownShare, coordinates);
        if (_finer is null)
        {
            SeparatedData.AddFactors(_exact, t, 1, coordinates[_own.Modes.Count..]);
        }
        else
        {
            // The finer solve's coordinates come last. On the same grid there is one block, which both solves share.
            Add(_finer, 1, coordinates[^(_finer.Modes.Count + _finer.Lifts.Length)..]);
        }
    }

    public ErrorNorms Last()
    {
        Span<double> coordinates = _coordinates.Row(_pending - 1);
        var image = new Matrix(1, _form.Map.Columns, _form.Map.CombineRows(coordinates));
        return NormsOf(image, 0) with { Max = _peaks.PeakOf(coordinates) };
    }

    public ErrorNorms Worst()
    {
        MeasurePending();
        return _worst;
    }

    private static void Add(ReducedSpace space, double share, Span<double> block)
    {
        Vectors.AddScaled(block[..space.Modes.Count], share, space.Amplitudes);
        Vectors.AddScaled(block.Slice(space.Modes.Count, space.Lifts.Length), share, space.Lifts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ErrorNorms NormsOf(Matrix images, int row) =>
        new(
            Vectors.Length(_form.Part(images, row, ErrorForm.H1)),
            Vectors.Length(_form.Part(images, row, ErrorForm.Energy)),
            Vectors.Length(_form.Part(images, row, ErrorForm.L2)),
            Max: 0
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasurePending()
    {
        Matrix coordinates = _coordinates with { Rows = _pending };
        Matrix images = _images with { Rows = _pending };
        MatrixKernel.Multiply(coordinates, _form.Map, images);
        for (int row = 0; row < _pending; row++)
        {
            _worst = _worst.AtLeast(NormsOf(images, row));
        }

        _worst = _worst with
        {
            Max = _peaks.Highest(coordinates, images, _worst.Max, Negligible * _own.Residual.LargestSize),
        };
    }
}
