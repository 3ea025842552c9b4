using System.Globalization;

namespace Subdiffusion.Solver.Formulas;

/// <summary>Writes a formula in one spelling, which parses back to the same tree. Solve ids depend on this spelling.</summary>
internal static class FormulaPrinter
{
    private const int Sum = 1,
        Product = 2,
        Sign = 3,
        Power = 4,
        Atom = 5;

    public static string Print(Expr e) => Print(e, Sum);

    private static string Print(Expr e, int context)
    {
        (string text, int binding) = e switch
        {
            Number number => (number.Value.ToString("R", CultureInfo.InvariantCulture), number.Value < 0 ? Sign : Atom),
            Name name => (name.Text, Atom),
            Call { Function: { Name: "-", Arity: 1 } } f => ($"-{Print(f[0], Sign)}", Sign),
            Call { Function.Name: "+" or "-" } f => (
                $"{Print(f[0], Sum)} {f.Function.Name} {Print(f[1], Product)}",
                Sum
            ),
            Call { Function.Name: "*" or "/" } f => (
                Print(f[0], Product) + f.Function.Name + Print(f[1], Sign),
                Product
            ),
            Call { Function.Name: "^" } f => ($"{Print(f[0], Atom)}^{Print(f[1], Sign)}", Power),
            _ => (
                $"{((Call)e).Function.Name}({string.Join(", ", ((Call)e).Arguments.Select(argument => Print(argument)))})",
                Atom
            ),
        };
        return binding < context ? $"({text})" : text;
    }
}
