using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Two vector registers used as one, so that two dependency chains are always in flight. Each kernel is written once
/// against this.
/// </summary>
internal unsafe interface IPack<TSelf>
    where TSelf : struct, IPack<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    static abstract TSelf Broadcast(double value);

    static abstract TSelf Load(double* source);

    /// <summary>a·b + c, fused where the processor can.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>The value where it exceeds the floor, and 0 elsewhere.</summary>
    static abstract TSelf Above(TSelf value, TSelf floor);

    /// <summary>Adds a·b in place, which lets the compiler keep a running sum in one register.</summary>
    void AddProduct(TSelf a, TSelf b);

    void Store(double* target);
}

internal static class Pack
{
    /// <summary>
    /// <see cref="Vector{T}"/> stays 256 bits wide on AVX-512 machines, so these need a pack of their own.
    /// </summary>
    public static bool IsWide => Vector512.IsHardwareAccelerated;

    public static int Count => IsWide ? WidePack.Count : PortablePack.Count;

    /// <summary>The least multiple of <see cref="Count"/> that holds so many values.</summary>
    public static int Padded(int length) => (length + Count - 1) / Count * Count;

    // MultiplyAddEstimate fuses or not as the compiler pleases, and one machine must always give the same bits.
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> c) =>
        Fma.IsSupported || AdvSimd.Arm64.IsSupported ? Vector.FusedMultiplyAdd(a, b, c) : a * b + c;

    /// <summary>
    /// Asks for a cache line early. Only a hint, which other processors do without; an address past the end is
    /// harmless.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static unsafe void Prefetch(double* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}

internal unsafe struct WidePack : IPack<WidePack>
{
    private Vector512<double> _low,
        _high;

    [MethodImpl(AggressiveInlining)]
    private WidePack(Vector512<double> low, Vector512<double> high) => (_low, _high) = (low, high);

    public static int Count => 16;

    [MethodImpl(AggressiveInlining)]
    public static WidePack operator +(WidePack a, WidePack b) => new(a._low + b._low, a._high + b._high);

    [MethodImpl(AggressiveInlining)]
    public static WidePack operator -(WidePack a, WidePack b) => new(a._low - b._low, a._high - b._high);

    [MethodImpl(AggressiveInlining)]
    public static WidePack operator *(WidePack a, WidePack b) => new(a._low * b._low, a._high * b._high);

    [MethodImpl(AggressiveInlining)]
    public static WidePack operator /(WidePack a, WidePack b) => new(a._low / b._low, a._high / b._high);

    [MethodImpl(AggressiveInlining)]
    public static WidePack Broadcast(double value)
    {
        var vector = Vector512.Create(value);
        return new(vector, vector);
    }

    [MethodImpl(AggressiveInlining)]
    public static WidePack Load(double* source) => new(Vector512.Load(source), Vector512.Load(source + Count / 2));

    [MethodImpl(AggressiveInlining)]
    public static WidePack MultiplyAdd(WidePack a, WidePack b, WidePack c) =>
        new(Vector512.FusedMultiplyAdd(a._low, b._low, c._low), Vector512.FusedMultiplyAdd(a._high, b._high, c._high));

    [MethodImpl(AggressiveInlining)]
    public static WidePack Max(WidePack a, WidePack b) =>
        new(Vector512.MaxNative(a._low, b._low), Vector512.MaxNative(a._high, b._high));

    [MethodImpl(AggressiveInlining)]
    public static WidePack Above(WidePack value, WidePack floor) =>
        new(
            value._low & Vector512.GreaterThan(value._low, floor._low),
            value._high & Vector512.GreaterThan(value._high, floor._high)
        );

    [MethodImpl(AggressiveInlining)]
    public void AddProduct(WidePack a, WidePack b)
    {
        _low = Vector512.FusedMultiplyAdd(a._low, b._low, _low);
        _high = Vector512.FusedMultiplyAdd(a._high, b._high, _high);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(double* target)
    {
        _low.Store(target);
        _high.Store(target + Count / 2);
    }
}

/// <summary>For AVX2, SSE, Arm and plain scalar code alike.</summary>
internal unsafe struct PortablePack : IPack<PortablePack>
{
    private Vector<double> _low,
        _high;

    [MethodImpl(AggressiveInlining)]
    private PortablePack(Vector<double> low, Vector<double> high) => (_low, _high) = (low, high);

    public static int Count => 2 * Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static PortablePack operator +(PortablePack a, PortablePack b) => new(a._low + b._low, a._high + b._high);

    [MethodImpl(AggressiveInlining)]
    public static PortablePack operator -(PortablePack a, PortablePack b) => new(a._low - b._low, a._high - b._high);

    [MethodImpl(AggressiveInlining)]
    public static PortablePack operator *(PortablePack a, PortablePack b) => new(a._low * b._low, a._high * b._high);

    [MethodImpl(AggressiveInlining)]
    public static PortablePack operator /(PortablePack a, PortablePack b) => new(a._low / b._low, a._high / b._high);

    [MethodImpl(AggressiveInlining)]
    public static PortablePack Broadcast(double value)
    {
        var vector = Vector.Create(value);
        return new(vector, vector);
    }

    [MethodImpl(AggressiveInlining)]
    public static PortablePack Load(double* source) =>
        new(Vector.Load(source), Vector.Load(source + Vector<double>.Count));

    [MethodImpl(AggressiveInlining)]
    public static PortablePack MultiplyAdd(PortablePack a, PortablePack b, PortablePack c) =>
        new(Pack.MultiplyAdd(a._low, b._low, c._low), Pack.MultiplyAdd(a._high, b._high, c._high));

    [MethodImpl(AggressiveInlining)]
    public static PortablePack Max(PortablePack a, PortablePack b) =>
        new(Vector.MaxNative(a._low, b._low), Vector.MaxNative(a._high, b._high));

    [MethodImpl(AggressiveInlining)]
    public static PortablePack Above(PortablePack value, PortablePack floor) =>
        new(
            value._low & Vector.GreaterThan<double>(value._low, floor._low),
            value._high & Vector.GreaterThan<double>(value._high, floor._high)
        );

    [MethodImpl(AggressiveInlining)]
    public void AddProduct(PortablePack a, PortablePack b)
    {
        _low = Pack.MultiplyAdd(a._low, b._low, _low);
        _high = Pack.MultiplyAdd(a._high, b._high, _high);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(double* target)
    {
        _low.Store(target);
        _high.Store(target + Vector<double>.Count);
    }
}
