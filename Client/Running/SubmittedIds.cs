using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Running;

/// <summary>
/// The ids under which a plan's solves were submitted. Functions such as Math.Pow differ in the last digit between
/// machines, and so then do the ids. A solve is therefore known by its spec, with every number nearly the same.
/// </summary>
internal sealed partial class SubmittedIds
{
    public static readonly SubmittedIds Same = new([], []);

    // Far above rounding, and far below the distance between two points of a sweep.
    private const double Tolerance = 1e-11;

    private readonly Dictionary<string, string> _submitted = [];

    public SubmittedIds(IReadOnlyList<WorkItem> planned, IReadOnlyList<WorkItem> submitted)
    {
        HashSet<string> exact = [.. submitted.Select(item => item.Id)];
        WorkItem[] strays = [.. planned.Where(item => !exact.Contains(item.Id))];
        if (strays.Length == 0)
        {
            return;
        }

        Dictionary<string, Shape[]> byText = submitted
            .Select(Shape.Of)
            .GroupBy(shape => shape.Text)
            .ToDictionary(group => group.Key, group => group.OrderBy(shape => shape.Place).ToArray());
        foreach (Shape stray in strays.Select(Shape.Of))
        {
            if (Nearest(stray, byText.GetValueOrDefault(stray.Text, [])) is { } twin)
            {
                _submitted[stray.Id] = twin.Id;
            }
        }
    }

    /// <summary>
    /// A solve that was not submitted, such as a probe that the submitting release did not have, keeps its id.
    /// </summary>
    public string Of(string planned) => _submitted.GetValueOrDefault(planned, planned);

    /// <summary>Puts the submitted ids in the place of the planned ones.</summary>
    public void WriteInto(ResultSet results)
    {
        foreach (
            Frame frame in new[]
            {
                results.Results,
                results.Errors,
                results.Solutions,
                results.Observations,
                results.Snapshots,
            }.OfType<Frame>()
        )
        {
            string?[] ids = frame.Get<string?>("solve_id");
            for (int row = 0; row < ids.Length; row++)
            {
                ids[row] = ids[row] is { } id ? Of(id) : null;
            }
        }
    }

    private static Shape? Nearest(Shape stray, Shape[] byPlace)
    {
        double reach = 2 * Tolerance * stray.Numbers.Length;
        var comparer = Comparer<Shape>.Create((a, b) => a.Place < b.Place ? -1 : 1);
        int first = ~Array.BinarySearch(byPlace, stray with { Place = stray.Place - reach }, comparer);
        return byPlace
            .Skip(first)
            .TakeWhile(shape => shape.Place <= stray.Place + reach)
            .Where(shape => stray.DistanceTo(shape) <= Tolerance)
            .MinBy(stray.DistanceTo);
    }

    [GeneratedRegex(@"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    private static partial Regex Number();

    /// <summary>A spec as its text without numbers, and those numbers.</summary>
    /// <param name="Id">The solve's.</param>
    /// <param name="Text">What must be equal.</param>
    /// <param name="Numbers">
    /// What must be near. Each is on a scale that is relative above 1, and absolute below.
    /// </param>
    /// <param name="Place">One number by which near specs sort next to each other.</param>
    private sealed record Shape(string Id, string Text, double[] Numbers, double Place)
    {
        public static Shape Of(WorkItem item)
        {
            var numbers = new List<double>();
            string text = Number()
                .Replace(Encoding.UTF8.GetString(item.Spec), match =>
                {
                    numbers.Add(Math.Asinh(double.Parse(match.ValueSpan, CultureInfo.InvariantCulture)));
                    return "#";
                });

            // Unrelated weights, so that specs seldom share a place.
            double place = numbers.Select((number, i) => number * Math.Cos(i)).Sum();
            return new(item.Id, text, [.. numbers], place);
        }

        public double DistanceTo(Shape other) =>
            Numbers.Zip(other.Numbers, (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max();
    }
}
