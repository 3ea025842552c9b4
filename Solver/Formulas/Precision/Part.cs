namespace Subdiffusion.Solver.Formulas;

/// <summary>What a part of a scheme's formula does. Those from <see cref="Power"/> on are worth remembering.</summary>
internal enum Operation
{
    Number,
    Pi,
    Order,
    N,
    K,
    Node,
    Step,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Abs,
    Floor,
    BySign,
    If,
    MittagLeffler,
    Power,
    Exp,
    Log,
    Sin,
    Atan,
    Erf,
    ReciprocalGamma,
}

/// <summary>What must change for a part to take another value, from the rarest change to the most frequent.</summary>
internal enum Pace
{
    Never,
    Order,
    Row,
    Weight,
}

/// <summary>One part of a formula, with the value that it last had. Equal parts of a formula are one object.</summary>
internal sealed class Part<T>(Operation operation, params Part<T>[] operands)
    where T : struct
{
    private T _value;

    public Operation Operation { get; } = operation;

    public Part<T>[] Operands { get; } = operands;

    public Pace Pace { get; } =
        operation switch
        {
            Operation.Order => Pace.Order,
            Operation.N => Pace.Row,
            Operation.K => Pace.Weight,
            _ => operands.Select(operand => operand.Pace).DefaultIfEmpty().Max(),
        };

    public bool UsesMesh { get; } =
        operation is Operation.Node or Operation.Step || operands.Any(operand => operand.UsesMesh);

    /// <summary>The value of a <see cref="Operation.Number"/>.</summary>
    public double Number { get; init; }

    /// <summary>For <see cref="Operation.BySign"/>, the function that takes the sign to the value.</summary>
    public Function? Function { get; init; }

    /// <summary>Its place among the parts that are remembered.</summary>
    public int Slot { get; set; }

    public ref T Value => ref _value;

    /// <summary>When <see cref="Value"/> was computed, on the clock of its pace.</summary>
    public long Tick { get; set; } = -1;

    /// <summary>The parts of a formula of <see cref="Primitives"/>, with the whole of it last.</summary>
    /// <param name="formula">The formula.</param>
    /// <param name="valueOf">The parameters. Null makes a name <c>alpha</c>, <c>n</c> or <c>k</c> a variable.</param>
    public static List<Part<T>> Of(Expr formula, Func<string, double?> valueOf)
    {
        var known = new Dictionary<Expr, Part<T>>();
        var parts = new List<Part<T>>();
        Visit(formula);
        return parts;

        Part<T> Visit(Expr e)
        {
            if (!known.TryGetValue(e, out Part<T>? part))
            {
                known[e] = part = e switch
                {
                    Call call => new(OperationOf(call.Function), [.. call.Arguments.Select(Visit)])
                    {
                        Function = call.Function,
                    },
                    Name { Text: "pi" } => new(Operation.Pi),
                    Name { Text: "e" } => new(Operation.Exp, Visit(1)),
                    Name name when valueOf(name.Text) is { } value => new(Operation.Number) { Number = value },
                    Name { Text: "alpha" } => new(Operation.Order),
                    Name { Text: "n" } => new(Operation.N),
                    Name { Text: "k" } => new(Operation.K),
                    _ => new(Operation.Number) { Number = (e as Number)?.Value ?? double.NaN },
                };
                parts.Add(part);
            }

            return part;
        }
    }

    private static Operation OperationOf(Function function) =>
        function.Name switch
        {
            "t" => Operation.Node,
            "tau" => Operation.Step,
            "+" => Operation.Add,
            "-" => function.Arity == 1 ? Operation.Negate : Operation.Subtract,
            "*" => Operation.Multiply,
            "/" => Operation.Divide,
            "abs" => Operation.Abs,
            "floor" => Operation.Floor,
            "<" or "<=" or ">" or ">=" or "sign" or "step" => Operation.BySign,
            "if" => Operation.If,
            "mittag_leffler" => Operation.MittagLeffler,
            "^" => Operation.Power,
            "exp" => Operation.Exp,
            "log" => Operation.Log,
            "sin" => Operation.Sin,
            "atan" => Operation.Atan,
            "erf" => Operation.Erf,
            "reciprocal_gamma" => Operation.ReciprocalGamma,
            _ => throw new SolveException($"A scheme's formula cannot call `{function.Name}`."),
        };
}
