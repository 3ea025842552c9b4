using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Benchmarks;

/// <summary>
/// The kernels at the sizes of the standard solve, and two loops that show what the processor can do at most.
/// </summary>
[MemoryDiagnoser]
public class Kernels : IDisposable
{
    internal const int Nodes = 20_000;
    internal const int Modes = 40;
    internal const int Terms = 6;
    internal const int PeakRounds = 100_000;

    private readonly Workspace _workspace = new();
    private readonly Combination _forcing = new();
    private readonly Combination _reference = new();
    private readonly Partition _system;
    private readonly IModes _weights;
    private readonly Pinned _records;
    private readonly Pinned _seam;
    private readonly Pinned _modes;
    private readonly Pinned _rows;
    private readonly Pinned _joints;
    private readonly Pinned _stream;

    public Kernels()
    {
        var grid = new LaneLayout(Nodes);
        double[] ones = [.. Enumerable.Repeat(1.0, Nodes)];
        _system = new DiffusionSystem(
            grid,
            Math.PI / Nodes,
            ones,
            ones.AsSpan(1),
            ones.AsSpan(1),
            _workspace
        ).Partition;
        _weights = new CaputoKernel(Scheme.L1, 0.5, TimeMesh.Graded(1600, 3)).Derivative.Kernel!.Modes(Modes);
        _records = _workspace.Rent(Modes * ModeKernel.Record);
        _seam = _workspace.Rent(ModeKernel.SeamRows * ModeKernel.SeamRows);
        _modes = _workspace.Rent(Modes * Nodes);
        _rows = _workspace.Rent(ModeKernel.Rows * (Nodes + 8));
        _joints = _workspace.Rent(grid.Lanes + 1);
        _stream = _workspace.Rent(12 * Nodes);
        for (int k = 0; k < Terms; k++)
        {
            _forcing.Add(0.1, _rows.Slice(k * (Nodes + 8), Nodes));
        }

        _reference.Add(1, _rows.Slice(0, Nodes));
        Weights();
    }

    private Pinned Slot => _forcing.Terms[^1].Vector;

    [Benchmark]
    public void FarHistory() => ModeKernel.Advance(_modes, Modes, Modes, _records, _seam, _rows);

    [Benchmark]
    public void Elimination() => EliminationKernel.Run(_system, _forcing, 40, 1, Slot);

    [Benchmark]
    public void Substitution() => SubstitutionKernel.Run(_system, Slot, _joints, Slot, _reference);

    [Benchmark]
    public void Weights() => _weights.Weigh(800, Modes, _records.Span);

    /// <summary>Six independent packs of multiply-adds a round, in registers.</summary>
    [Benchmark]
    public void PeakArithmetic() => (Pack.IsWide ? (Action<Pinned>)Spin<WidePack> : Spin<PortablePack>)(_stream);

    /// <summary>Reads and writes twelve vectors, which is about what one step touches.</summary>
    [Benchmark]
    public void PeakBandwidth() => (Pack.IsWide ? (Action<Pinned>)Stream<WidePack> : Stream<PortablePack>)(_stream);

    public void Dispose()
    {
        _workspace.Dispose();
        GC.SuppressFinalize(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Spin<T>(Pinned data)
        where T : struct, IPack<T>
    {
        T x = T.Load(data.Pointer),
            a = x,
            b = x + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x;
        for (int i = 0; i < PeakRounds; i++)
        {
            a.AddProduct(x, x);
            b.AddProduct(x, x);
            c.AddProduct(x, x);
            d.AddProduct(x, x);
            e.AddProduct(x, x);
            f.AddProduct(x, x);
        }

        (a + b + c + d + e + f).Store(data.Pointer);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Stream<T>(Pinned data)
        where T : struct, IPack<T>
    {
        for (double* p = data.Pointer, end = p + data.Length; p < end; p += T.Count)
        {
            (T.Load(p) * T.Broadcast(-1)).Store(p);
        }
    }
}
