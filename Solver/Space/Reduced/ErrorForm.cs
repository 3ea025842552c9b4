using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The norms of a sum of modes and profiles, from its coordinates alone. The coordinates come in a block for each grid:
/// the modes' amplitudes, and then each profile's factor. It never changes.
/// </summary>
internal sealed class ErrorForm
{
    public const int H1 = 0;
    public const int Energy = 1;
    public const int L2 = 2;

    // For each block, its first coordinate and its modes.
    private readonly List<(int Start, Matrix Rotation)> _blocks = [];

    // The vectors on the grid, and for each the coordinate that it goes with once the amplitudes are in the basis.
    private readonly List<double[]> _columns = [];
    private readonly List<int> _coordinateOf = [];

    /// <summary>With a finer grid's modes, those make a second block, taken at this grid's nodes.</summary>
    public ErrorForm(Grid grid, Modes own, (Grid Grid, Modes Modes)? finer, CancellationToken cancellation)
    {
        AddBlock(own, values => values);
        if (finer is var (fineGrid, fine))
        {
            var restriction = new Restriction(fineGrid, grid);
            AddBlock(fine, values =>
            {
                var restricted = new double[grid.Count];
                restriction.Apply(values, restricted);
                return restricted;
            });
        }

        using var workspace = new Workspace();
        Map = InCoordinates(Factors(grid, own.Basis.Context.Diffusivity, workspace, cancellation));
    }

    public int Coordinates { get; private set; }

    /// <summary>The length of each of the three parts of an image.</summary>
    public int Rank => _columns.Count;

    /// <summary>
    /// Takes coordinates to an image in three parts, whose lengths are the norms <see cref="H1"/>, <see cref="Energy"/>
    /// and <see cref="L2"/>.
    /// </summary>
    public Matrix Map { get; }

    /// <summary>One part of one of several images.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Part(Matrix images, int row, int norm) =>
        images.Values.AsSpan(row * images.Columns + norm * Rank, Rank);

    /// <summary>The weight of each vector on the grid, in the sum with these coordinates.</summary>
    public double[] ColumnWeights(ReadOnlySpan<double> coordinates)
    {
        double[] inBasis = coordinates.ToArray();
        foreach ((int start, Matrix rotation) in _blocks)
        {
            rotation.CombineRows(coordinates[start..]).CopyTo(inBasis, start);
        }

        return [.. _coordinateOf.Select(coordinate => inBasis[coordinate])];
    }

    /// <summary>That sum at the nodes from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double[] weights, int first, Span<double> values)
    {
        values.Clear();
        ManyVectors.AddCombination(values, weights, CollectionsMarshal.AsSpan(_columns), first);
    }

    private void AddBlock(Modes modes, Func<double[], double[]> onGrid)
    {
        _blocks.Add((Coordinates, modes.Rotation));
        IEnumerable<double[]?> profiles = modes.Basis.Context.Profiles.Select(profile =>
            profile.Role == Role.Initial ? null : profile.Values
        );
        foreach (double[]? values in modes.Basis.Members.Select(member => member.Values).Concat(profiles))
        {
            if (values is not null)
            {
                _columns.Add(onGrid(values));
                _coordinateOf.Add(Coordinates);
            }

            Coordinates++;
        }
    }

    private TriangularFactor[] Factors(
        Grid grid,
        double[][] diffusivity,
        Workspace workspace,
        CancellationToken cancellation
    )
    {
        var h1 = new TriangularFactor(Rank, workspace, cancellation);
        var energy = new TriangularFactor(Rank, workspace, cancellation);
        var l2 = new TriangularFactor(Rank, workspace, cancellation);
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            Direction direction = grid.Directions[axis];
            Lines lines = grid.LinesAlong(axis);
            ColumnReader slopes = (j, first, values) => direction.Differentiate(lines, _columns[j], first, values);
            var weights = new double[diffusivity[axis].Length];
            Vectors.Multiply(weights, grid.FluxWeights[axis], diffusivity[axis]);
            h1.AddRows(slopes, grid.FluxWeights[axis]);
            energy.AddRows(slopes, weights);
        }

        l2.AddRows(
            (j, first, values) => _columns[j].AsSpan(first, values.Length).CopyTo(values),
            GridNorms.WeightsOf(grid)
        );
        return [h1, energy, l2];
    }

    private Matrix InCoordinates(TriangularFactor[] factors)
    {
        var map = new Matrix(Coordinates, factors.Length * Rank);
        for (int norm = 0; norm < factors.Length; norm++)
        {
            for (int j = 0; j < Rank; j++)
            {
                for (int i = 0; i <= j; i++)
                {
                    map[_coordinateOf[j], norm * Rank + i] = factors[norm][i, j];
                }
            }
        }

        foreach ((int start, Matrix rotation) in _blocks)
        {
            Span<double> rows = map.Values.AsSpan(start * map.Columns, rotation.Rows * map.Columns);
            (rotation * new Matrix(rotation.Rows, map.Columns, rows.ToArray())).Values.CopyTo(rows);
        }

        return map;
    }
}
