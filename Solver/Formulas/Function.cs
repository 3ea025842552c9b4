namespace Subdiffusion.Solver.Formulas;

internal delegate void VectorRule(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result);

/// <summary>An operator or function of up to three arguments: how to evaluate it, and how to differentiate it.</summary>
internal sealed class Function(string name, int arity, Func<double, double, double, double> scalar, Func<Call, int, Expr> partial)
{
    public string Name => name;

    public int Arity => arity;

    /// <summary>The value at one point. Arguments past the arity are ignored.</summary>
    public Func<double, double, double, double> Scalar => scalar;

    /// <summary>The derivative of a call with respect to its i-th argument.</summary>
    public Func<Call, int, Expr> Partial => partial;

    /// <summary>The values at many points, where that can be done faster than one by one.</summary>
    public VectorRule? Vector { get; init; }

    /// <summary>Rewrites a call in simpler terms.</summary>
    public Func<Expr[], Expr>? Rewrite { get; init; }

    public Expr Simplified(Expr[] arguments) => Rewrite is null || AllNumbers(arguments) ? Of(arguments) : Rewrite(arguments);

    /// <summary>The call, or its value if the arguments are numbers.</summary>
    public Expr Of(params Expr[] arguments)
    {
        return AllNumbers(arguments) ? scalar(At(0), At(1), At(2)) : new Call(this, arguments);

        double At(int i) => i < arguments.Length ? ((Number)arguments[i]).Value : 0;
    }

    private static bool AllNumbers(Expr[] arguments) => Array.TrueForAll(arguments, argument => argument is Number);
}
