namespace Subdiffusion.Grains.Work;

/// <summary>A sweep file as the user gave it: all that is needed to lay out its results again.</summary>
[GenerateSerializer, Immutable]
internal sealed record SweepSource(string Name, string Text, string[] Overrides);
