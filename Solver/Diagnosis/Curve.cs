using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A formula of one coordinate, and samples of it. Belongs to one thread.</summary>
internal sealed class Curve
{
    private const int Cells = 48;

    private readonly Tape _tape;

    /// <summary>The samples cover the range, and close in on each critical point from both sides.</summary>
    public Curve(Expr formula, Coordinate coordinate, double[] criticalPoints)
    {
        _tape = new Tape(formula);
        Coordinate = coordinate;
        List<double> places = [coordinate.From, coordinate.To];
        for (int i = 0; i < Cells; i++)
        {
            // Unevenly, so that no wave takes the same value at all of them.
            places.Add(coordinate.At((i + 0.25 + 0.5 * (i * i * 0.6180339887 % 1)) / Cells));
        }

        foreach (double criticalPoint in criticalPoints)
        {
            places.Add(criticalPoint);
            for (double gap = coordinate.Length / 64; gap > 1e-12 * coordinate.Length; gap /= 4)
            {
                places.Add(Math.Max(coordinate.From, criticalPoint - gap));
                places.Add(Math.Min(coordinate.To, criticalPoint + gap));
            }
        }

        places.Sort();
        double least = double.PositiveInfinity;
        double greatest = double.NegativeInfinity;
        foreach (double place in places)
        {
            double value = this[place];
            if (double.IsFinite(value) && (Samples.Count == 0 || place > Samples[^1].Place))
            {
                Samples.Add((place, value));
                least = Math.Min(least, value);
                greatest = Math.Max(greatest, value);
            }
        }

        Range = Samples.Count == 0 ? 0 : greatest - least;
        Size = Samples.Count == 0 ? 0 : Math.Max(Math.Abs(least), Math.Abs(greatest));
    }

    public Coordinate Coordinate { get; }

    /// <summary>The finite samples, in order.</summary>
    public List<(double Place, double Value)> Samples { get; } = [];

    /// <summary>The greatest sample less the least.</summary>
    public double Range { get; }

    /// <summary>The largest |sample|.</summary>
    public double Size { get; }

    // The formula names one coordinate, so the others may be anything.
    public double this[double place] => new SpaceTimePoint(place, place, place).ValueOf(_tape);

    /// <summary>Where the samples change sign, to rounding.</summary>
    public IEnumerable<double> Zeros()
    {
        for (int i = 1; i < Samples.Count; i++)
        {
            int before = Math.Sign(Samples[i - 1].Value);
            if (before != Math.Sign(Samples[i].Value))
            {
                yield return Bisect(Samples[i - 1].Place, Samples[i].Place, at => Sign(this[at]) == before);
            }
        }

        static int Sign(double value) => double.IsNaN(value) ? 0 : Math.Sign(value);
    }

    /// <summary>The samples from which the curve falls, or rises, on both sides by more than a height.</summary>
    /// <returns>Each one's index, and 1 for a maximum or −1 for a minimum.</returns>
    public IEnumerable<(int Index, int Sign)> Turns(double height)
    {
        int trend = 0;
        int lowest = 0;
        int highest = 0;
        for (int i = 1; i < Samples.Count; i++)
        {
            double value = Samples[i].Value;
            highest = value > Samples[highest].Value ? i : highest;
            lowest = value < Samples[lowest].Value ? i : lowest;
            if (trend >= 0 && value < Samples[highest].Value - height)
            {
                if (trend > 0)
                {
                    yield return (highest, 1);
                }

                trend = -1;
                lowest = i;
            }
            else if (trend <= 0 && value > Samples[lowest].Value + height)
            {
                if (trend < 0)
                {
                    yield return (lowest, -1);
                }

                trend = 1;
                highest = i;
            }
        }
    }

    /// <summary>The place of the extremum beside a turn, by halving the bracket round the best point so far.</summary>
    public double Top((int Index, int Sign) turn)
    {
        double left = Samples[turn.Index - 1].Place;
        double right = Samples[turn.Index + 1].Place;
        (double best, double value) = Samples[turn.Index];
        for (int i = 0; i < 100 && right - left > 1e-15 * Coordinate.Length; i++)
        {
            double trial = (best + (right - best > best - left ? right : left)) / 2;
            double trialValue = this[trial];
            if (turn.Sign * trialValue > turn.Sign * value)
            {
                (trial, best) = (best, trial);
                value = trialValue;
            }

            left = trial < best ? trial : left;
            right = trial > best ? trial : right;
        }

        return best;
    }

    /// <summary>Where a condition that holds at <paramref name="from"/> stops holding.</summary>
    public static double Bisect(double from, double to, Func<double, bool> holds, int halvings = 52)
    {
        for (int i = 0; i < halvings; i++)
        {
            double middle = (from + to) / 2;
            if (holds(middle))
            {
                from = middle;
            }
            else
            {
                to = middle;
            }
        }

        return (from + to) / 2;
    }
}
