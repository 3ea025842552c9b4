using System.Globalization;

namespace Subdiffusion.Solver.Formulas;

/// <summary>Writes formulas as text.</summary>
internal sealed class FormulaPrinter
{
    /// <summary>One spelling, which parses back to the same tree. Solve ids depend on it.</summary>
    public static readonly FormulaPrinter Standard = new("R", name => name.Text);

    /// <summary>For a mend: names keep their capitals, and numbers all their digits.</summary>
    public static readonly FormulaPrinter AsTyped = new("R", name => name.Typed);

    /// <summary>For a message about a bound formula, whose numbers are computed.</summary>
    public static readonly FormulaPrinter Brief = new("G6", name => name.Text);

    private readonly string _numberFormat;
    private readonly Func<Name, string> _spell;

    private FormulaPrinter(string numberFormat, Func<Name, string> spell)
    {
        _numberFormat = numberFormat;
        _spell = spell;
    }

    // From the loosest to the tightest.
    private enum Binding
    {
        Comparison,
        Sum,
        Product,
        Sign,
        Power,
        Atom,
    }

    public string Print(Expr e) =>
        e switch
        {
            Number number => number.Value.ToString(_numberFormat, CultureInfo.InvariantCulture),
            Name name => _spell(name),
            _ => Print((Call)e),
        };

    private static Binding BindingOf(Expr e) =>
        e switch
        {
            Number { Value: < 0 } or Call { Function: { Name: "-", Arity: 1 } } => Binding.Sign,
            Call { Function.Name: "+" or "-" } => Binding.Sum,
            Call { Function.Name: "*" or "/" } => Binding.Product,
            Call { Function.Name: "^" } => Binding.Power,
            _ => Piecewise.IsComparison(e) ? Binding.Comparison : Binding.Atom,
        };

    private string Print(Call f)
    {
        string name = f.Function.Name;
        return BindingOf(f) switch
        {
            Binding.Comparison => $"{Operand(f[0], Binding.Sum)} {name} {Operand(f[1], Binding.Sum)}",
            Binding.Sum => $"{Operand(f[0], Binding.Sum)} {name} {Operand(f[1], Binding.Product)}",
            Binding.Product => Operand(f[0], Binding.Product) + name + Operand(f[1], Binding.Sign),
            Binding.Sign => name + Operand(f[0], Binding.Sign),
            Binding.Power => Operand(f[0], Binding.Atom) + name + Operand(f[1], Binding.Sign),
            _ => $"{name}({string.Join(", ", f.Arguments.Select(Print))})",
        };
    }

    private string Operand(Expr e, Binding needed) => BindingOf(e) < needed ? $"({Print(e)})" : Print(e);
}
