using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>Σ coefficient·vector, left unevaluated so that a kernel can form it on its own pass over memory.</summary>
internal sealed class Combination
{
    private Addend[] _terms = new Addend[4];
    private int _count;

    public ReadOnlySpan<Addend> Terms => _terms.AsSpan(0, _count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe T AddTo<T>(T sum, ReadOnlySpan<Addend> terms, nint index)
        where T : struct, IPack<T>
    {
        foreach (ref readonly Addend term in terms)
        {
            sum.AddProduct(T.Broadcast(term.Coefficient), T.Load(term.Vector.Pointer + index));
        }

        return sum;
    }

    public void Clear() => _count = 0;

    public void Add(double coefficient, Pinned vector)
    {
        if (_count == _terms.Length)
        {
            Array.Resize(ref _terms, 2 * _count);
        }

        _terms[_count++] = new(coefficient, vector);
    }

    /// <summary>Forms the sum, as far as <paramref name="values"/> reaches.</summary>
    public void Evaluate(Span<double> values)
    {
        if (Pack.IsWide)
        {
            Evaluate<WidePack>(values);
        }
        else
        {
            Evaluate<PortablePack>(values);
        }
    }

    public double At(int index)
    {
        double sum = 0;
        foreach (Addend term in Terms)
        {
            sum += term.Coefficient * term.Vector[index];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Evaluate<T>(Span<double> values)
        where T : struct, IPack<T>
    {
        // The terms are padded to whole packs; the values need not be.
        double* last = stackalloc double[T.Count];
        ReadOnlySpan<Addend> terms = Terms;
        int i = 0;
        fixed (double* target = values)
        {
            // Four packs at a time, so that a term's coefficient and address are fetched less often.
            for (; i + 4 * T.Count <= values.Length; i += 4 * T.Count)
            {
                T a = default,
                    b = default,
                    c = default,
                    d = default;
                foreach (ref readonly Addend term in terms)
                {
                    T coefficient = T.Broadcast(term.Coefficient);
                    double* vector = term.Vector.Pointer + i;
                    a.AddProduct(coefficient, T.Load(vector));
                    b.AddProduct(coefficient, T.Load(vector + T.Count));
                    c.AddProduct(coefficient, T.Load(vector + 2 * T.Count));
                    d.AddProduct(coefficient, T.Load(vector + 3 * T.Count));
                }

                a.Store(target + i);
                b.Store(target + i + T.Count);
                c.Store(target + i + 2 * T.Count);
                d.Store(target + i + 3 * T.Count);
            }

            for (; i + T.Count <= values.Length; i += T.Count)
            {
                AddTo(default(T), terms, i).Store(target + i);
            }
        }

        if (i < values.Length)
        {
            AddTo(default(T), terms, i).Store(last);
            new Span<double>(last, values.Length - i).CopyTo(values[i..]);
        }
    }

    internal readonly record struct Addend(double Coefficient, Pinned Vector);
}
