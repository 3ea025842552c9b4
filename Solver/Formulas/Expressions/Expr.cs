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

    /// <summary>No parameter can have this name, so <c>s</c> stays free to be one outside a density.</summary>
    public static readonly Name S = new("(s)");

    public abstract Variables Variables { get; }

    public bool HasSpace => Has(Variables.Space);

    public bool HasT => Has(Variables.T);

    public bool IsZero => this is Number { Value: 0 };

    public bool IsOne => this is Number { Value: 1 };

    public static implicit operator Expr(double value) => new Number(value);

    public static Expr operator +(Expr a, Expr b) =>
        (a, b) switch
        {
            ({ IsZero: true }, _) => b,
            (_, { IsZero: true }) => a,
            _ => Functions.Add.Of(a, b),
        };

    public static Expr operator -(Expr a, Expr b) =>
        (a, b) switch
        {
            (_, { IsZero: true }) => a,
            ({ IsZero: true }, _) => -b,
            _ => Functions.Subtract.Of(a, b),
        };

    public static Expr operator -(Expr a) => a.IsZero ? a : Functions.Negate.Of(a);

    public static Expr operator *(Expr a, Expr b) =>
        (a, b) switch
        {
            ({ IsZero: true }, _) or (_, { IsOne: true }) => a,
            (_, { IsZero: true }) or ({ IsOne: true }, _) => b,
            _ => Functions.Multiply.Of(a, b),
        };

    public static Expr operator /(Expr a, Expr b) => b.IsOne || (a.IsZero && !b.IsZero) ? a : Functions.Divide.Of(a, b);

    /// <summary>Whether it depends on any of these.</summary>
    public bool Has(Variables any) => (Variables & any) != 0;

    public Expr Pow(Expr exponent) =>
        exponent switch
        {
            { IsZero: true } => 1,
            { IsOne: true } => this,
            _ => Functions.Power.Of(this, exponent),
        };

    /// <summary>The distinct calls in the formula, each after those in its arguments.</summary>
    public List<Call> Calls()
    {
        var calls = new List<Call>();
        var seen = new HashSet<Call>();
        Visit(this);
        return calls;

        void Visit(Expr e)
        {
            if (e is Call call && seen.Add(call))
            {
                foreach (Expr argument in call.Arguments)
                {
                    Visit(argument);
                }

                calls.Add(call);
            }
        }
    }

    /// <summary>Puts values in for names, and folds all that becomes constant.</summary>
    public Expr Substitute(Func<string, Expr?> valueOf) =>
        this switch
        {
            Name name => valueOf(name.Text) ?? name,
            Call call => call.Function.Simplified([.. call.Arguments.Select(e => e.Substitute(valueOf))]),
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

            if (!known.TryGetValue(e, out Expr? derivative))
            {
                derivative =
                    call.Function == Piecewise.If ? Piecewise.Choice(call[0], Of(call[1]), Of(call[2])) : Chain(call);
                known[e] = derivative;
            }

            return derivative;
        }

        Expr Chain(Call call)
        {
            Expr sum = 0;
            for (int i = 0; i < call.Arguments.Length; i++)
            {
                Expr inner = Of(call[i]);
                sum += inner.IsZero ? inner : call.Function.Partial(call, i) * inner;
            }

            return sum;
        }
    }

    public sealed override string ToString() => FormulaPrinter.Standard.Print(this);
}

internal sealed record Number(double Value) : Expr
{
    /// <summary>The call that gave a value that is not finite, for messages only.</summary>
    public Call? Origin { get; init; }

    public override Variables Variables => Variables.None;

    public bool Equals(Number? other) => other is not null && Value.Equals(other.Value);

    public override int GetHashCode() => Value.GetHashCode();
}

/// <summary>A variable, axis or parameter. <paramref name="Offset"/> places it in the text, for messages.</summary>
internal sealed record Name(string Text, int Offset = 0) : Expr
{
    private readonly int _hash = Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>The spelling in the text, such as <c>N</c> for <c>n</c>, for messages only.</summary>
    public string Typed { get; init; } = Text;

    public override Variables Variables { get; } =
        Text switch
        {
            "x" => Variables.X,
            "y" => Variables.Y,
            "t" => Variables.T,
            "u" => Variables.U,
            "u_x" => Variables.Ux,
            "u_y" => Variables.Uy,
            "(s)" => Variables.S,
            "(grad2)" => Variables.Ux | Variables.Uy,
            _ => Variables.None,
        };

    public bool Equals(Name? other) => Text == other?.Text;

    public override int GetHashCode() => _hash;
}

/// <summary>A function or an operator, applied.</summary>
internal sealed record Call : Expr
{
    private readonly int _hash;

    public Call(Function function, params Expr[] arguments)
    {
        Function = function;
        Arguments = arguments;
        _hash = function.GetHashCode();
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
