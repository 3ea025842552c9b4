using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Formulas;

/// <summary>A formula as a straight line of instructions, each distinct part once. Belongs to one thread.</summary>
internal sealed class Tape
{
    /// <summary>Points evaluated together: enough to fill the vector units, few enough to stay in cache.</summary>
    public const int Chunk = 256;

    // Whole powers up to this are multiplied out, which is some twenty times faster than Math.Pow.
    private const int HighestMultipliedPower = 8;

    private readonly Dictionary<Expr, int> _slots = [];
    private readonly List<Instruction> _instructions = [];
    private readonly List<Expr> _parts = [];
    private readonly List<Instruction> _uniform = [];
    private readonly List<Instruction> _varying = [];

    // The uniform slots that are read as vectors.
    private readonly HashSet<int> _spread = [];

    private readonly double[] _values;
    private readonly int _inputs;
    private readonly int _result;
    private double[] _vectors = [];

    /// <summary>A formula in x, y and t.</summary>
    public Tape(Expr expression)
        : this(expression, [Expr.X, Expr.Y]) { }

    /// <summary>A formula in t and in <paramref name="inputs"/>: parts of it whose values the caller gives.</summary>
    public Tape(Expr expression, IReadOnlyList<Expr> inputs)
    {
        foreach (Expr input in inputs)
        {
            NewSlot(input);
        }

        NewSlot(Expr.T);
        Expression = expression;
        _inputs = inputs.Count;
        _result = Emit(expression);
        _values = new double[_parts.Count];
        for (int slot = 0; slot < _values.Length; slot++)
        {
            _values[slot] = _parts[slot] is Number number ? number.Value : 0;
        }

        foreach (Instruction instruction in _instructions)
        {
            (Varies(_parts[instruction.Result]) ? _varying : _uniform).Add(instruction);
        }

        foreach ((_, _, int a, int b, int c) in _varying)
        {
            Spread(a);
            Spread(b);
            Spread(c);
        }

        Spread(_result);
    }

    public Expr Expression { get; }

    public double At(double x, double t) => At(x, 0, t);

    public double At(double x, double y, double t)
    {
        double[] v = _values;
        v[0] = x;
        v[1] = y;
        v[_inputs] = t;
        foreach ((Function function, int result, int a, int b, int c) in _instructions)
        {
            v[result] = function.Scalar(v[a], v[b], v[c]);
        }

        return v[_result];
    }

    /// <summary>The values at as many points as the result holds, from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<double[]> inputs, int first, double t, Span<double> result)
    {
        int width = Math.Min(Chunk, result.Length);
        if (_vectors.Length < width * _values.Length)
        {
            _vectors = new double[width * _values.Length];
        }

        SpreadUniformParts(t, width);
        for (int start = 0; start < result.Length; start += width)
        {
            Span<double> chunk = result.Slice(start, Math.Min(width, result.Length - start));
            var slots = new Slots(inputs[.._inputs], first + start, _vectors, width, chunk.Length);
            foreach ((Function function, int slot, int a, int b, int c) in _varying)
            {
                Run(function, slot == _result ? chunk : slots[slot], slots[a], slots[b], slots[c]);
            }

            if (_varying.Count == 0)
            {
                slots[_result].CopyTo(chunk);
            }
        }
    }

    private static bool Varies(Expr part) => part.Has(Variables.Space | Variables.State);

    private static Expr MultipliedOut(Expr factor, int power)
    {
        if (power == 1)
        {
            return factor;
        }

        Expr half = MultipliedOut(factor, power / 2);
        return power % 2 == 0 ? half * half : half * half * factor;
    }

    private void Spread(int slot)
    {
        if (slot >= _inputs && !Varies(_parts[slot]))
        {
            _spread.Add(slot);
        }
    }

    private int NewSlot(Expr part)
    {
        int slot = _parts.Count;
        _parts.Add(part);
        _slots[part] = slot;
        return slot;
    }

    private int Emit(Expr part)
    {
        if (_slots.TryGetValue(part, out int known))
        {
            return known;
        }

        if (part is not Call call)
        {
            return NewSlot(part);
        }

        if (
            call.Function == Functions.Power
            && call[1] is Number { Value: >= 2 and <= HighestMultipliedPower and var power }
            && double.IsInteger(power)
            && Varies(call)
        )
        {
            _slots[part] = Emit(MultipliedOut(call[0], (int)power));
            return _slots[part];
        }

        // A function ignores the operands past its arity.
        int a = Emit(call[0]);
        int b = call.Arguments.Length > 1 ? Emit(call[1]) : a;
        int c = call.Arguments.Length > 2 ? Emit(call[2]) : b;
        int slot = NewSlot(part);
        _instructions.Add(new(call.Function, slot, a, b, c));
        return slot;
    }

    /// <summary>What is the same at every point is computed once, as a scalar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadUniformParts(double t, int width)
    {
        _values[_inputs] = t;
        foreach ((Function function, int result, int a, int b, int c) in _uniform)
        {
            _values[result] = function.Scalar(_values[a], _values[b], _values[c]);
        }

        foreach (int slot in _spread)
        {
            _vectors.AsSpan(slot * width, width).Fill(_values[slot]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(Function function, Span<double> result, Span<double> a, Span<double> b, Span<double> c)
    {
        if (function.Vector is { } vector)
        {
            vector(result, a, b);
            return;
        }

        for (int i = 0; i < result.Length; i++)
        {
            result[i] = function.Scalar(a[i], b[i], c[i]);
        }
    }

    /// <summary>Each part's values at one chunk of points. An input is read where it lies.</summary>
    private readonly ref struct Slots(ReadOnlySpan<double[]> inputs, int first, double[] vectors, int width, int count)
    {
        private readonly ReadOnlySpan<double[]> _inputs = inputs;

        public Span<double> this[int slot]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => slot < _inputs.Length ? _inputs[slot].AsSpan(first, count) : vectors.AsSpan(slot * width, count);
        }
    }

    private readonly record struct Instruction(Function Function, int Result, int A, int B, int C);
}
