using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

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
        _values = [.. _parts.Select(part => part is Number number ? number.Value : 0)];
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
            int count = Math.Min(width, result.Length - start);
            for (int input = 0; input < _inputs; input++)
            {
                inputs[input].AsSpan(first + start, count).CopyTo(_vectors.AsSpan(input * width));
            }

            foreach (Instruction instruction in _instructions)
            {
                if (Varies(_parts[instruction.Result]))
                {
                    Run(instruction, width, count);
                }
            }

            _vectors.AsSpan(_result * width, count).CopyTo(result[start..]);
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
    private void SpreadUniformParts(double t, int width)
    {
        _values[_inputs] = t;
        foreach ((Function function, int result, int a, int b, int c) in _instructions)
        {
            if (!Varies(_parts[result]))
            {
                _values[result] = function.Scalar(_values[a], _values[b], _values[c]);
            }
        }

        for (int slot = _inputs; slot < _values.Length; slot++)
        {
            if (!Varies(_parts[slot]))
            {
                _vectors.AsSpan(slot * width, width).Fill(_values[slot]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Instruction instruction, int width, int count)
    {
        Span<double> result = _vectors.AsSpan(instruction.Result * width, count);
        ReadOnlySpan<double> a = _vectors.AsSpan(instruction.A * width, count);
        ReadOnlySpan<double> b = _vectors.AsSpan(instruction.B * width, count);
        ReadOnlySpan<double> c = _vectors.AsSpan(instruction.C * width, count);
        Function function = instruction.Function;

        // Plain arithmetic is most of a nonlinear term, and is too cheap to go through a call for each vector.
        if (function == Functions.Multiply)
        {
            Vectors.Multiply(result, a, b);
            return;
        }

        if (function == Functions.Add || function == Functions.Subtract)
        {
            Vectors.Combine(result, 1, a, function == Functions.Add ? 1 : -1, b);
            return;
        }

        int i = 0;
        if (function.Vector is { } vector)
        {
            for (; i + Vector<double>.Count <= count; i += Vector<double>.Count)
            {
                vector(new(a[i..]), new(b[i..])).CopyTo(result[i..]);
            }
        }

        for (; i < count; i++)
        {
            result[i] = function.Scalar(a[i], b[i], c[i]);
        }
    }

    private readonly record struct Instruction(Function Function, int Result, int A, int B, int C);
}
