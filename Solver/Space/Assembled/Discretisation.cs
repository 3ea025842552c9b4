using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>What a term takes of a function: its value, or its slope along an axis.</summary>
internal enum Part
{
    Value,
    SlopeX,
    SlopeY,
}

/// <summary>Adds scale·(w ·, ·) to a matrix, for weights w at some points. No weights at all stand for 1.</summary>
internal delegate void AddForm(SparseMatrix matrix, double scale, double[] weights);

/// <summary>
/// Adds a function's load, from its values at some points, which it may overwrite, and its formula if it is steady.
/// </summary>
internal delegate void AddLoad(double[] load, double[] values, Expr? formula);

/// <summary>A field that enters the right-hand side.</summary>
internal sealed record LoadTerm(Field Field, Points Points, AddLoad Add);

/// <summary>The transfer coefficient of a Robin side, which enters the matrix.</summary>
internal sealed record TransferTerm(Field Field, Points Points, AddForm Add);

/// <summary>
/// A method in space with one M, whose matrices are assembled cell by cell. The equation's terms are evaluated at its
/// <see cref="Points"/>, and tested against each node's function. A vector has every node, the fixed ones too.
/// </summary>
internal abstract class Discretisation(SpaceData data)
{
    public SpaceData Data => data;

    public abstract Points Nodes { get; }

    public abstract Cells Cells { get; }

    public abstract Points Points { get; }

    /// <summary>Each fixed node once, with the value that it takes.</summary>
    public abstract IReadOnlyList<(Field Value, int[] Nodes)> DirichletSides { get; }

    public virtual IEnumerable<TransferTerm> Transfers => [];

    /// <summary>The values of the flux sides.</summary>
    public virtual IEnumerable<LoadTerm> Fluxes => [];

    /// <summary>Whether a step's matrix is symmetric, with g taken explicitly or not at all.</summary>
    public abstract bool IsSymmetric { get; }

    /// <summary>Whether it is with g′ in it.</summary>
    public virtual bool HasSymmetricJacobian => false;

    public int Count => Nodes.Count;

    public IEnumerable<int> Axes => Enumerable.Range(0, data.Dimension);

    public int[] FixedNodes => field ??= [.. DirichletSides.SelectMany(side => side.Nodes)];

    public SparsePattern Pattern => field ??= new(Cells, Count, data.Cancellation);

    public Elimination Elimination =>
        field ??= new(Pattern, Cells, Nodes.Coordinates[..data.Dimension], FixedNodes, data.Cancellation);

    public SparseMatrix Mass
    {
        get
        {
            if (field is null)
            {
                field = new(Pattern);
                Form(Part.Value, Part.Value)(field, 1, []);
            }

            return field;
        }
    }

    /// <summary>u⁰.</summary>
    public double[] Initial => field ??= Project(data.Initial);

    public static Part Slope(int axis) => Part.SlopeX + axis;

    /// <summary>Writes a part of u at the points.</summary>
    public abstract void Evaluate(Part part, double[] u, double[] values);

    /// <summary>Adds (f, a part of each test function), for f given at the points.</summary>
    public abstract void Test(Part part, double[] values, double[] load);

    /// <summary>(w · a part of the trial function, a part of the test function).</summary>
    public abstract AddForm Form(Part test, Part trial);

    /// <summary>The nodes that decide u at one of the points.</summary>
    public abstract ReadOnlySpan<int> NodesAt(int point);

    /// <summary>A field as a source.</summary>
    public virtual LoadTerm LoadOf(Field field) =>
        new(field, Points, (load, values, _) => Test(Part.Value, values, load));

    /// <summary>A field at t = 0 as a vector.</summary>
    public virtual double[] Project(Field field) => SampledField.Once(field, Nodes, 0, data.Cancellation);

    /// <summary>The norms of the exact solution less u.</summary>
    public abstract ErrorNorms Error(double[] u, double t);

    /// <summary>The norms of v less u, for a v of the same method that is no coarser.</summary>
    public abstract ErrorNorms Error(double[] u, double t, Discretisation finer, double[] v);

    public abstract Snapshot Snapshot(double[] u, int level, double t);

    /// <summary>The greatest cell Péclet number |b|·h/(2μ), with h and μ taken along the flow.</summary>
    public virtual double Peclet(Coefficient?[] velocity, SampledTensor diffusivity) => 0;

    public Points PointsOf(int[] nodes) =>
        new([.. nodes.Select(node => Nodes.X[node])], Nodes.Y is { } y ? [.. nodes.Select(node => y[node])] : null);

    public void ClearFixed(double[] values)
    {
        foreach (int node in FixedNodes)
        {
            values[node] = 0;
        }
    }
}
