using System.Globalization;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>Formulas in which π, 1/3 and Γ(5/2) stay as they were written, where the solver's become decimals.</summary>
internal static class Symbols
{
    public static readonly Name Pi = new("pi");
    public static readonly Name E = new("e");

    /// <summary>
    /// (n, z, p): the n-th derivative of z^p. The power rule alone would give 0·∞ at z = 0, once p is given as 0 or 1.
    /// </summary>
    public static readonly Function PowerDerivative = new(
        "power_derivative",
        3,
        (n, z, p) =>
            n == 0 ? Math.Pow(z, p)
            : p == 0 ? 0
            : p * PowerDerivative!.Scalar(n - 1, z, p - 1),
        (f, _) => f.Function.Of(f[0] + 1, f[1], f[2])
    );

    /// <summary>A function that is only ever printed.</summary>
    public static Function Notation(string name, int arity) =>
        new(
            name,
            arity,
            (_, _, _) => double.NaN,
            (_, _) => throw new InvalidOperationException($"`{name}` has no slope.")
        );

    /// <summary>A number as a name, which no operator folds.</summary>
    public static Expr Numeral(Expr e) =>
        e is Number { Value: var value } && double.IsFinite(value)
            ? new Name(value.ToString("R", CultureInfo.InvariantCulture))
            : e;

    /// <summary>The value of a number or a numeral.</summary>
    public static double? NumberIn(Expr e) =>
        e switch
        {
            Number number => number.Value,
            Name { Text: [(>= '0' and <= '9') or '-', ..] text } => double.Parse(text, CultureInfo.InvariantCulture),
            _ => null,
        };

    public static bool IsSum(Expr e) => e is Call { Function: { Name: "+" or "-", Arity: 2 } };

    public static bool IsConstant(Expr e) => e.Variables == Variables.None;

    /// <summary>The call, folded only where that leaves nothing less readable.</summary>
    public static Expr Apply(Function function, params Expr[] arguments)
    {
        if (arguments.All(argument => argument is Number))
        {
            var folded = (Number)function.Of(arguments);
            bool isWhole =
                double.IsInteger(folded.Value) && (function == Functions.Power || Math.Abs(folded.Value) < 1e6);
            return isWhole || !double.IsFinite(folded.Value) || function.Name is "+" or "-" or "*"
                ? folded
                : new Call(function, [.. arguments.Select(Numeral)]);
        }

        return (function.Name, arguments) switch
        {
            ("omega", [var beta, var t]) => Apply(
                Functions.Divide,
                Apply(Functions.Power, t, Tidy.Plain(beta - 1)),
                Apply(Functions.Gamma, beta)
            ),
            ("/", [var top, Number { IsOne: false } bottom]) => new Call(function, top, Numeral(bottom)),
            ("^", [var radix, var p]) when radix == E => Apply(Functions.Exp, p),
            ("^", [Number radix, var p]) => Numeral(radix).Pow(p),
            ("^", [{ HasSpace: true, HasT: false } z, var p and not Number]) when IsConstant(p) => PowerDerivative.Of(
                0,
                z,
                p
            ),
            _ => function.Simplified(arguments),
        };
    }

    /// <summary>The formula rebuilt from its leaves up. A part that is shared is rebuilt once.</summary>
    public static Expr Rebuild(Expr formula, Func<Function, Expr[], Expr> call, Func<Name, Expr>? name = null)
    {
        Dictionary<Call, Expr> rebuilt = [];
        foreach (Call f in formula.Calls())
        {
            rebuilt[f] = call(f.Function, Array.ConvertAll(f.Arguments, Of));
        }

        return Of(formula);

        Expr Of(Expr e) =>
            e switch
            {
                Call f => rebuilt[f],
                Name leaf when name is not null => name(leaf),
                _ => e,
            };
    }

    /// <summary>The formula with decimals for all that is constant, given what its variables and arguments stand for.</summary>
    public static Expr Bound(Expr formula, Func<Name, Expr> valueOf) =>
        Rebuild(
            formula,
            (function, arguments) => function.Of(arguments),
            name =>
                name == Pi ? Math.PI
                : name == E ? Math.E
                : NumberIn(name) ?? valueOf(name)
        );

    public static double Evaluate(Expr formula, Func<Name, double> valueOf) =>
        ((Number)Bound(formula, name => valueOf(name))).Value;

    /// <summary>The variables and arguments in a formula.</summary>
    public static IEnumerable<Name> NamesIn(Expr formula) =>
        formula
            .Calls()
            .SelectMany(call => call.Arguments)
            .Append(formula)
            .OfType<Name>()
            .Where(name => name != Pi && name != E && NumberIn(name) is null)
            .Distinct();

    /// <summary>For a message, with the user's own names.</summary>
    public static string Quote(Expr formula)
    {
        const int Longest = 200;
        string text = FormulaPrinter.AsTyped.Print(
            Rebuild(formula, (function, a) => function == PowerDerivative ? a[1].Pow(a[2]) : new Call(function, a))
        );
        return $"`{(text.Length > Longest ? text[..Longest] + "…" : text)}`";
    }
}
