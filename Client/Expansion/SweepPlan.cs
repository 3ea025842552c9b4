using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Expansion;

/// <summary>A sweep, expanded. <paramref name="Work"/> holds each distinct solve once, the probes included.</summary>
internal sealed record SweepPlan(
    SweepDefinition Definition,
    List<Point> Points,
    List<Series> Series,
    List<WorkItem> Work
)
{
    /// <summary>Doubts about the file, each with its place.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int Solves => Work.Count(item => item.IsPoint);

    /// <summary>The last point of each scheme and space.</summary>
    public IReadOnlyList<Point> Kinds =>
        field ??= [.. Enumerable.Reverse(Points).DistinctBy(point => (point.Scheme.Name, point.Spec.Space))];
}
