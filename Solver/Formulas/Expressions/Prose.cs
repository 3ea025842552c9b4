namespace Subdiffusion.Solver.Formulas;

internal static class Prose
{
    /// <summary>A name or a clause as the start of a sentence.</summary>
    public static string Capitalized(this string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
