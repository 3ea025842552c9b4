namespace Subdiffusion.Solver.Problems;

/// <summary>Triangles, or a file of them, cannot be a domain. The message names the element and the mend.</summary>
internal sealed class TriangulationException(string message) : FormatException(message);
