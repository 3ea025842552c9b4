using System.Collections.ObjectModel;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver;

/// <summary>
/// A mathematical formula such as <c>omega(1 + sigma, t) * sin(x)</c>. Formulas that differ only in layout or letter
/// case are equal.
/// </summary>
public sealed class Formula : IEquatable<Formula>
{
    private readonly string _text;
    private readonly bool _hasSum;

    private Formula(Expr root)
    {
        Root = root;
        _text = root.ToString();
        _hasSum = root is Call && root.Calls().Any(call => call.Function == Summation.Function);
        Names = root is Number ? [] : [.. Mentions.Where(name => Constant(name.Text) is null).Distinct()];
    }

    internal Expr Root { get; }

    /// <summary>The names that need a value, each at its first place.</summary>
    internal IReadOnlyList<Name> Names { get; }

    /// <summary>Every name at every place, <c>pi</c> and <c>e</c> too, but not the index of a sum.</summary>
    internal IEnumerable<Name> Mentions => MentionsIn(Root);

    /// <summary>Reads a formula, also one from MATLAB, Mathematica, Python or LaTeX that has one reading.</summary>
    /// <exception cref="FormulaException">The text is not a formula. The message gives a mend where it can.</exception>
    public static Formula Parse(string text) => Parse(text, isWeight: false);

    /// <summary>Reads a scheme's weight, which alone may call <see cref="MeshFunctions"/>.</summary>
    internal static Formula ParseWeight(string text) => Parse(text, isWeight: true);

    private static Formula Parse(string text, bool isWeight)
    {
        string plain = Syntax.Prepare(text, Syntax.MaxLength);
        var formula = new Formula(FormulaReader.Read(plain, isWeight));

        // A sum with fixed bounds is refused now, not once at every point.
        if (formula._hasSum)
        {
            Summation.WriteOut(formula.Root, FixedValue);
        }

        return formula;
    }

    /// <summary>The value of the formula, given those of its names.</summary>
    /// <exception cref="FormulaException">A name has no value, or a sum has bad bounds.</exception>
    public double Evaluate(IReadOnlyDictionary<string, double>? values = null) =>
        Evaluate(name =>
            Lookup(values, name.Text)?.Value ?? throw new FormulaException($"`{name}` has no value", name.Offset)
        );

    /// <inheritdoc/>
    public bool Equals(Formula? other) => _text == other?._text;

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Formula);

    /// <inheritdoc/>
    public override int GetHashCode() => _text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The formula in its standard spelling.</summary>
    public override string ToString() => _text;

    internal static Formula Of(double value) => new(value);

    /// <summary>Reads the standard spelling of a formula, which may be longer than what was typed.</summary>
    internal static Formula ParseStandard(string text, bool isWeight = false) =>
        new(FormulaParser.ReadPlain(Syntax.Prepare(text, 8 * Syntax.MaxLength), isWeight));

    /// <summary>The value given for a name, in whichever spelling.</summary>
    internal static Number? Lookup(IReadOnlyDictionary<string, double>? values, string name)
    {
        foreach ((string key, double value) in values ?? ReadOnlyDictionary<string, double>.Empty)
        {
            if (Spelling.OfVariable(key) == name)
            {
                return new Number(value);
            }
        }

        return null;
    }

    internal bool Uses(string name) => Names.Any(used => used.Text == name);

    /// <exception cref="FormulaException">A sum has bad bounds.</exception>
    internal double Evaluate(Func<Name, double> valueOf) =>
        Evaluate(_hasSum ? Summation.WriteOut(Root, bound => Evaluate(bound, valueOf)) : Root, valueOf);

    /// <summary>The formula in its variables alone: parameters are put in, and sums are written out.</summary>
    internal Expr Bind(Func<string, Expr?> valueOf)
    {
        foreach (Name name in Names)
        {
            if (valueOf(name.Text) is null)
            {
                throw new SolveException($"`{name}` has no value in `{this}`.");
            }
        }

        try
        {
            return Bound(_hasSum ? Summation.WriteOut(Root, e => (Bound(e) as Number)?.Value ?? double.NaN) : Root);
        }
        catch (FormulaException e)
        {
            throw new SolveException($"In `{this}`, {e.Message}.");
        }

        Expr Bound(Expr e) => e.Substitute(name => Constant(name) is { } constant ? constant : valueOf(name));
    }

    private static double? FixedValue(Expr e) =>
        MentionsIn(e).All(name => Constant(name.Text) is not null) ? Evaluate(e, _ => double.NaN) : null;

    private static double? Constant(string name) =>
        name switch
        {
            "pi" => Math.PI,
            "e" => Math.E,
            _ => null,
        };

    /// <summary>The value of a part that has no sum.</summary>
    internal static double Evaluate(Expr e, Func<Name, double> valueOf) =>
        e switch
        {
            Number number => number.Value,
            Name name => Constant(name.Text) ?? valueOf(name),
            _ => ((Call)e).Function.Scalar(Argument(e, 0, valueOf), Argument(e, 1, valueOf), Argument(e, 2, valueOf)),
        };

    private static double Argument(Expr e, int i, Func<Name, double> valueOf) =>
        e is Call call && i < call.Arguments.Length ? Evaluate(call[i], valueOf) : 0;

    private static IEnumerable<Name> MentionsIn(Expr e) =>
        e switch
        {
            Name name => [name],
            Call sum when sum.Function == Summation.Function => MentionsIn(sum[1])
                .Concat(MentionsIn(sum[2]))
                .Concat(MentionsIn(sum[3]).Where(name => name != sum[0])),
            Call call => call.Arguments.SelectMany(MentionsIn),
            _ => [],
        };
}
