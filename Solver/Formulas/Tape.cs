using System.Numerics;
using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Formulas;

/// <summary>A formula in x and t as a straight line of instructions, each distinct part once. Belongs to one thread.</summary>
internal sealed class Tape
{
    /// <summary>Points evaluated together: enough to fill the vector units, few enough to stay in cache.</summary>
    public const int Chunk = 256;

    private const int XSlot = 0,
        TSlot = 1;

    private readonly List<Instruction> _instructions = [];
    private readonly List<bool> _variesInX = [true, false];
    private readonly double[] _values;
    private readonly int _result;
    private double[] _vectors = [];

    public Tape(Expr expression)
    {
        var slots = new Dictionary<Expr, int> { [Expr.X] = XSlot, [Expr.T] = TSlot };
        var values = new List<double> { 0, 0 };
        _result = Emit(expression);
        (_values, Expression) = ([.. values], expression);

        int Emit(Expr e)
        {
            if (slots.TryGetValue(e, out int slot))
            {
                return slot;
            }

            if (e is Call call)
            {
                int[] operands = Array.ConvertAll(call.Arguments, Emit);
                _instructions.Add(
                    new(
                        call.Function,
                        values.Count,
                        operands[0],
                        operands[Math.Min(1, operands.Length - 1)],
                        operands[^1]
                    )
                );
            }

            values.Add((e as Number)?.Value ?? 0);
            _variesInX.Add(e.HasSpace);
            return slots[e] = values.Count - 1;
        }
    }

    public Expr Expression { get; }

    public double At(double x, double t)
    {
        double[] v = _values;
        (v[XSlot], v[TSlot]) = (x, t);
        foreach ((Function function, int result, int a, int b, int c) in _instructions)
        {
            v[result] = function.Scalar(v[a], v[b], v[c]);
        }

        return v[_result];
    }

    public void Evaluate(ReadOnlySpan<double> x, double t, Span<double> result)
    {
        if (x.Length == 1)
        {
            result[0] = At(x[0], t);
            return;
        }

        int width = Math.Min(Chunk, x.Length);
        if (_vectors.Length < width * _values.Length)
        {
            _vectors = new double[width * _values.Length];
        }

        // What is free of x is computed once, as a scalar.
        At(x[0], t);
        for (int slot = 0; slot < _values.Length; slot++)
        {
            if (!_variesInX[slot])
            {
                _vectors.AsSpan(slot * width, width).Fill(_values[slot]);
            }
        }

        for (int start = 0; start < x.Length; start += width)
        {
            int count = Math.Min(width, x.Length - start);
            x.Slice(start, count).CopyTo(_vectors);
            foreach (Instruction instruction in _instructions)
            {
                if (_variesInX[instruction.Result])
                {
                    Run(instruction, width, count);
                }
            }

            _vectors.AsSpan(_result * width, count).CopyTo(result[start..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Instruction instruction, int width, int count)
    {
        Span<double> result = Slot(instruction.Result),
            a = Slot(instruction.A),
            b = Slot(instruction.B),
            c = Slot(instruction.C);
        (VectorRule? vector, Func<double, double, double, double> scalar) = (
            instruction.Function.Vector,
            instruction.Function.Scalar
        );
        int i = 0;
        for (; vector is not null && i + Vector<double>.Count <= count; i += Vector<double>.Count)
        {
            vector(new(a[i..]), new(b[i..])).CopyTo(result[i..]);
        }

        for (; i < count; i++)
        {
            result[i] = scalar(a[i], b[i], c[i]);
        }

        Span<double> Slot(int slot) => _vectors.AsSpan(slot * width, count);
    }

    private readonly record struct Instruction(Function Function, int Result, int A, int B, int C);
}
