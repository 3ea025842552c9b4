using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

/// <summary>result_i ← f(a_i, b_i). A function of one argument ignores b.</summary>
internal delegate void VectorRule(Span<double> result, ReadOnlySpan<double> a, ReadOnlySpan<double> b);

/// <summary>A function in each lane. As a struct, it is compiled into the loop that calls it.</summary>
internal interface ILaneRule
{
    Vector<double> Of(Vector<double> a, Vector<double> b);
}

/// <summary>Loops of a function over many values. A value's result never depends on its place among them.</summary>
internal static class Lanewise
{
    public static VectorRule Of<TRule>()
        where TRule : struct, ILaneRule => (result, a, b) => Apply(default(TRule), result, a, b);

    /// <summary>With a call for each vector, which will do for a function that is seldom used.</summary>
    public static VectorRule Of(Func<Vector<double>, Vector<double>, Vector<double>> function) =>
        (result, a, b) => Apply(new Called(function), result, a, b);

    [MethodImpl(AggressiveOptimization)]
    private static void Apply<TRule>(TRule rule, Span<double> result, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        where TRule : struct, ILaneRule
    {
        Span<Vector<double>> results = MemoryMarshal.Cast<double, Vector<double>>(result);
        ReadOnlySpan<Vector<double>> first = MemoryMarshal.Cast<double, Vector<double>>(a)[..results.Length];
        ReadOnlySpan<Vector<double>> second = MemoryMarshal.Cast<double, Vector<double>>(b)[..results.Length];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = rule.Of(first[i], second[i]);
        }

        for (int i = results.Length * Vector<double>.Count; i < result.Length; i++)
        {
            result[i] = rule.Of(Vector.Create(a[i]), Vector.Create(b[i]))[0];
        }
    }

    public readonly struct Sum : ILaneRule
    {
        public Vector<double> Of(Vector<double> a, Vector<double> b) => a + b;
    }

    public readonly struct Difference : ILaneRule
    {
        public Vector<double> Of(Vector<double> a, Vector<double> b) => a - b;
    }

    public readonly struct Product : ILaneRule
    {
        public Vector<double> Of(Vector<double> a, Vector<double> b) => a * b;
    }

    public readonly struct Quotient : ILaneRule
    {
        public Vector<double> Of(Vector<double> a, Vector<double> b) => a / b;
    }

    public readonly struct Negation : ILaneRule
    {
        public Vector<double> Of(Vector<double> a, Vector<double> b) => -a;
    }

    private readonly struct Called(Func<Vector<double>, Vector<double>, Vector<double>> function) : ILaneRule
    {
        public Vector<double> Of(Vector<double> a, Vector<double> b) => function(a, b);
    }
}
