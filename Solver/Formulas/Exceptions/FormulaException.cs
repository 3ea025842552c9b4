namespace Subdiffusion.Solver;

/// <summary>A text is not a formula, or a name in it has no value.</summary>
/// <param name="message">The cause, and how to mend it.</param>
/// <param name="offset">The place in the text, counted from 0.</param>
public sealed class FormulaException(string message, int offset) : FormatException(message)
{
    /// <summary>The place in the text, counted from 0.</summary>
    public int Offset => offset;
}
