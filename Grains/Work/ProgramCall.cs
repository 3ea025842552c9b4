using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Work;

/// <summary>A point for a user's program. It holds no command: a silo knows its programs by their digests.</summary>
/// <param name="Digest">Of the program's command and files.</param>
/// <param name="Values">The point's value on every numeric axis and parameter, by its title, in ordinal order.</param>
/// <param name="Norm">The norm of a plain number that the program prints.</param>
/// <param name="AtFinalTime">The measure of its errors.</param>
internal sealed record ProgramCall(string Digest, Dictionary<string, double> Values, Norm Norm, bool AtFinalTime);
