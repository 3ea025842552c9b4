using System.Numerics;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Expansion;

/// <summary>
/// Holds `reference` against all points of a sweep, since only one size that suits them all is a mend.
/// </summary>
internal sealed class ReferenceCheck(Reference reference, Faults faults)
{
    private readonly FineSize _steps = new(Axes.N, reference.Steps);
    private readonly FineSize _intervals = new(Axes.M, reference.Intervals);

    /// <summary>Whether a point can be measured against the reference.</summary>
    public bool Admits(SolveSpec spec, Refinement refinement)
    {
        if (reference.Kind == ReferenceKind.Exact && spec.Problem.Formulas.Exact is null)
        {
            faults.Add(reference.Place, "a problem has no `exact` solution; give it one, or use `reference: two-mesh`");
            return false;
        }

        if (reference.Kind != ReferenceKind.Fine)
        {
            return true;
        }

        FineSize refined = refinement.InSpace ? _intervals : _steps;
        if (refined.Size == 0)
        {
            faults.Warn(
                reference.Place,
                $"orders are taken along {refined.Axis.Title}, but the fine solve has each point's own "
                    + $"{refined.Axis.Title}, so that part of the error cancels. Give `reference` an "
                    + $"`{refined.Axis.Title}` too, or change `refine`"
            );
        }

        // A solve that is measured against itself has no error.
        bool finer = spec.FineSteps > spec.Steps || spec.FineIntervals > spec.Intervals;
        bool blameSteps = _steps.Size > 0 && (refined == _steps || _intervals.Size == 0);
        bool inTime = Limits.NestsInTime(spec) && (finer || !blameSteps);
        bool inSpace = Limits.NestsInSpace(spec) && (finer || blameSteps);
        _steps.Add(spec.Steps, fits: inTime, mustDivide: true);
        _intervals.Add(spec.Intervals, fits: inSpace, mustDivide: spec.SpaceFamily.NestsByDivision);
        return inTime && inSpace;
    }

    /// <summary>Once every point has been seen.</summary>
    public void Report()
    {
        foreach (string fault in new[] { _steps.Fault(), _intervals.Fault() }.OfType<string>())
        {
            faults.Add(reference.Place, fault);
        }
    }

    /// <summary>The fine solve's N or M, and what the points ask of it.</summary>
    private sealed class FineSize(NumberAxis axis, int size)
    {
        private long _commonMultiple = 1;
        private int _largest;
        private int? _misfit;

        public NumberAxis Axis => axis;

        public int Size => size;

        private double Most => axis.Bounds!.Most;

        public void Add(int coarse, bool fits, bool mustDivide)
        {
            _largest = Math.Max(_largest, coarse);
            _misfit ??= fits ? null : coarse;
            if (mustDivide && _commonMultiple <= Most)
            {
                _commonMultiple *= coarse / (long)BigInteger.GreatestCommonDivisor(_commonMultiple, coarse);
            }
        }

        public string? Fault()
        {
            if (_misfit is not { } coarse || size == 0)
            {
                return null;
            }

            string name = axis.Title;
            string cause = size > coarse ? "does not contain" : "is no finer than";
            long least = size > _largest ? size : 2L * _largest;
            long suited = (least + _commonMultiple - 1) / _commonMultiple * _commonMultiple;
            string mend =
                suited <= Most
                    ? $"{name} = {suited} would do for every point"
                    : $"no {name} within the limits is a multiple of every point's, so let those double";
            return $"the fine solve with {name} = {size} {cause} the one with {name} = {coarse}; {mend}";
        }
    }
}
