using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Formulas;

/// <summary>An operator or a function: how to evaluate it, how to differentiate it, and where it is rough.</summary>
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
    /// The values at many points: the bits of <see cref="Scalar"/>, or for a transcendental function a few ulps off. The
    /// framework's vector sin, exp and log will not do, since their rounding changes when the runtime recompiles them.
    /// </summary>
    public VectorRule? Vector { get; init; }

    /// <summary>Whether its vector rule sums a series, and so costs some ten times an arithmetic one.</summary>
    public bool IsTranscendental => name is "exp" or "log" or "sin" or "cos" or "sinh" or "cosh" or "tanh";

    /// <summary>Rewrites a call in simpler terms.</summary>
    public Func<Expr[], Expr>? Rewrite { get; init; }

    /// <summary>Where a call is not smooth although its arguments are; null if it is smooth wherever finite.</summary>
    public Func<Call, Break?>? Break { get; init; }

    /// <summary>A function of one argument, whose derivative is written in terms of the call.</summary>
    public static Function Unary(
        string name,
        Func<double, double> scalar,
        Func<Call, Expr> derivative,
        VectorRule? vector = null,
        Func<Call, Break?>? breaks = null
    ) => new(name, 1, (a, _, _) => scalar(a), (call, _) => derivative(call)) { Vector = vector, Break = breaks };

    public Expr Simplified(Expr[] arguments) =>
        Rewrite is null || AllNumbers(arguments) ? Of(arguments) : Rewrite(arguments);

    /// <summary>The call, or its value if the arguments are numbers.</summary>
    public Expr Of(params Expr[] arguments)
    {
        if (!AllNumbers(arguments))
        {
            return new Call(this, arguments);
        }

        double value = scalar(At(0), At(1), At(2));
        return new Number(value) { Origin = double.IsFinite(value) ? null : new Call(this, arguments) };

        double At(int i) => i < arguments.Length ? ((Number)arguments[i]).Value : 0;
    }

    private static bool AllNumbers(Expr[] arguments) => Array.TrueForAll(arguments, argument => argument is Number);
}
