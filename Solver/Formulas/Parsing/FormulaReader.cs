namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// Formulas as they are written in MATLAB, Mathematica, Python, LaTeX or print. What has one reading is accepted. Where
/// the reading is a guess, the formula is refused with that reading written out, for its author to confirm.
/// </summary>
internal static class FormulaReader
{
    public static Expr Read(string text, bool isWeight = false)
    {
        // Plain first, since a parameter may have a name that means something in another notation, such as log_k.
        try
        {
            return FormulaParser.ReadPlain(text, isWeight);
        }
        catch (FormulaException)
        {
            return ReadPasted(text, isWeight);
        }
    }

    private static Expr ReadPasted(string text, bool isWeight)
    {
        // `xt` may be a parameter in a program, but is a product where multiplication goes unwritten.
        bool isTypeset = text.Any(c => c is '\\' or '{' or > '\x7f');
        Reading reading = FormulaParser.Read(text, splitWords: isTypeset, isWeight);
        if (!isTypeset && reading.Guess is { Offset: > 0 })
        {
            reading = FormulaParser.Read(text, splitWords: true, isWeight);
        }

        string mend = Written(reading.Formula);
        return reading.Guess is { } guess
            ? throw new FormulaException($"{guess.Cause}; write `{mend}`", guess.Offset)
            : reading.Formula;
    }

    /// <summary>What an unknown name such as <c>πx</c> or <c>sinx</c> stands for; null if it is only a name.</summary>
    public static string? MendName(string typed)
    {
        try
        {
            Expr formula = FormulaParser.Read(typed, splitWords: true).Formula;
            return Written(formula) is var mend && mend != typed ? mend : null;
        }
        catch (FormulaException)
        {
            return null;
        }
    }

    /// <summary>The formula in the grammar's own terms, held to the limits as if it had been typed.</summary>
    private static string Written(Expr formula)
    {
        string text = FormulaPrinter.AsTyped.Print(formula);
        try
        {
            return Syntax.Prepare(text, Syntax.MaxLength);
        }
        catch (FormulaException e)
        {
            throw new FormulaException($"written out, {e.Message}", 0);
        }
    }
}

/// <summary>A pasted formula, and the first place where its meaning had to be guessed.</summary>
internal sealed record Reading(Expr Formula, Guess? Guess);

internal sealed record Guess(string Cause, int Offset);
