namespace Subdiffusion.Solver.Formulas;

/// <summary>A node of a formula. Immutable, compared by structure; the operators simplify as they build.</summary>
internal abstract record Expr
{
    public static readonly Name X = new("x");
    public static readonly Name Y = new("y");
    public static readonly Name T = new("t");
    public static readonly Name U = new("u");
    public static readonly Name Ux = new("u_x");
    public static readonly Name Uy = new("u_y");

    public abstract Variables Variables { get; }

    public bool HasSpace => Has(Variables.Space);

    public bool HasT => Has(Variables.T);

    public bool IsZero => this is Number { Value: 0 };

    public bool IsOne => this is Number { Value: 1 };

    public static implicit operator Expr(double value) => new Number(value);

    public static Expr operator +(Expr a, Expr b) =>
        a.IsZero ? b
        : b.IsZero ? a
        : Functions.Add.Of(a, b);

    public static Expr operator -(Expr a, Expr b) =>
        b.IsZero ? a
        : a.IsZero ? -b
        : Functions.Subtract.Of(a, b);

    public static Expr operator -(Expr a) => a.IsZero ? a : Functions.Negate.Of(a);

    public static Expr operator *(Expr a, Expr b) =>
        a.IsZero || b.IsOne ? a
        : b.IsZero || a.IsOne ? b
        : Functions.Multiply.Of(a, b);

    public static Expr operator /(Expr a, Expr b) => b.IsOne || (a.IsZero && !b.IsZero) ? a : Functions.Divide.Of(a, b);

    /// <summary>Whether it depends on any of these.</summary>
    public bool Has(Variables any) => (Variables & any) != 0;

    public Expr Pow(Expr exponent) =>
        exponent.IsZero ? 1
        : exponent.IsOne ? this
        : Functions.Power.Of(this, exponent);

    /// <summary>Puts values in for names, and folds all that becomes constant.</summary>
    public Expr Substitute(Func<string, Expr?> valueOf) =>
        this switch
        {
            Name name => valueOf(name.Text) ?? name,
            Call call => call.Function.Simplified(
                Array.ConvertAll(call.Arguments, argument => argument.Substitute(valueOf))
            ),
            _ => this,
        };

    /// <summary>The derivative with respect to a variable, such as <see cref="X"/>.</summary>
    public Expr Derivative(Name variable)
    {
        // Derivatives share their operands, so a second derivative that ignored the sharing would grow as the cube.
        var known = new Dictionary<Expr, Expr>(ReferenceEqualityComparer.Instance);
        return Of(this);

        Expr Of(Expr e)
        {
            if (!e.Has(variable.Variables))
            {
                return 0;
            }

            if (e is not Call call)
            {
                return 1;
            }

            if (!known.TryGetValue(e, out Expr? sum))
            {
                sum = 0;
                for (int i = 0; i < call.Arguments.Length; i++)
                {
                    Expr inner = Of(call.Arguments[i]);
                    sum += inner.IsZero ? inner : call.Function.Partial(call, i) * inner;
                }

                known[e] = sum;
            }

            return sum;
        }
    }

    public sealed override string ToString() => FormulaPrinter.Print(this);
}

internal sealed record Number(double Value) : Expr
{
    public override Variables Variables => Variables.None;
}

/// <summary>A variable, axis or parameter. <paramref name="Offset"/> places it in the text, for messages only.</summary>
internal sealed record Name(string Text, int Offset = 0) : Expr
{
    public override Variables Variables { get; } =
        Text switch
        {
            "x" => Variables.X,
            "y" => Variables.Y,
            "t" => Variables.T,
            "u" => Variables.U,
            "u_x" => Variables.Ux,
            "u_y" => Variables.Uy,
            _ => Variables.None,
        };

    public bool Equals(Name? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);
}

/// <summary>A function or an operator, applied.</summary>
internal sealed record Call : Expr
{
    private readonly int _hash;

    public Call(Function function, params Expr[] arguments)
    {
        (Function, Arguments, _hash) = (function, arguments, function.GetHashCode());
        foreach (Expr argument in arguments)
        {
            Variables |= argument.Variables;
            Depth = Math.Max(Depth, argument is Call call ? call.Depth + 1 : 1);
            _hash = HashCode.Combine(_hash, argument.GetHashCode());
        }
    }

    public Function Function { get; }

    public Expr[] Arguments { get; }

    public int Depth { get; }

    public override Variables Variables { get; }

    public Expr this[int index] => Arguments[index];

    public bool Equals(Call? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && _hash == other._hash
            && Function == other.Function
            && Arguments.AsSpan().SequenceEqual(other.Arguments)
        );

    public override int GetHashCode() => _hash;
}
