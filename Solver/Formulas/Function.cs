using System.Numerics;

namespace Subdiffusion.Solver.Formulas;

internal delegate Vector<double> VectorRule(Vector<double> a, Vector<double> b);

/// <summary>An operator or function of up to three arguments: how to evaluate it, and how to differentiate it.</summary>
internal sealed class Function(
    string name,
    int arity,
    Func<double, double, double, double> scalar,
    Func<Call, int, Expr> partial
)
{
    public string Name => name;

    public int Arity => arity;

    /// <summary>The value at one point. Arguments past the arity are ignored.</summary>
    public Func<double, double, double, double> Scalar => scalar;

    /// <summary>The derivative of a call with respect to its i-th argument.</summary>
    public Func<Call, int, Expr> Partial => partial;

    /// <summary>
    /// The values at several points, where that gives the same bits as <see cref="Scalar"/>. The framework's vector sin, exp and log do not:
    /// their rounding changes when the runtime recompiles them, so a result would depend on when it was computed.
    /// </summary>
    public VectorRule? Vector { get; init; }

    /// <summary>Rewrites a call in simpler terms.</summary>
    public Func<Expr[], Expr>? Rewrite { get; init; }

    public Expr Simplified(Expr[] arguments) =>
        Rewrite is null || AllNumbers(arguments) ? Of(arguments) : Rewrite(arguments);

    /// <summary>The call, or its value if the arguments are numbers.</summary>
    public Expr Of(params Expr[] arguments)
    {
        return AllNumbers(arguments) ? scalar(At(0), At(1), At(2)) : new Call(this, arguments);

        double At(int i) => i < arguments.Length ? ((Number)arguments[i]).Value : 0;
    }

    private static bool AllNumbers(Expr[] arguments) => Array.TrueForAll(arguments, argument => argument is Number);
}
