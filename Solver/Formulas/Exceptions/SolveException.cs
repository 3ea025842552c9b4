namespace Subdiffusion.Solver;

/// <summary>A solve cannot be done as asked. The message names the formula and the x or t at fault.</summary>
/// <param name="message">The cause.</param>
public sealed class SolveException(string message) : Exception(message);
