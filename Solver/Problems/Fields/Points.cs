using static System.FormattableString;

namespace Subdiffusion.Solver.Problems;

/// <summary>Places at which formulas are evaluated. On an interval there is no <see cref="Y"/>.</summary>
internal sealed class Points(double[] x, double[]? y = null)
{
    public double[] X => x;

    public double[]? Y => y;

    public int Count => x.Length;

    /// <summary>The inputs of a tape in x and y. A formula on an interval never reads the second.</summary>
    public double[][] Coordinates { get; } = [x, y ?? x];

    /// <summary>Every pair of an x and a y, with x running fastest.</summary>
    public static Points Lattice(double[] xs, double[]? ys)
    {
        if (ys is null)
        {
            return new(xs);
        }

        var x = new double[xs.Length * ys.Length];
        var y = new double[x.Length];
        for (int j = 0; j < ys.Length; j++)
        {
            xs.CopyTo(x, j * xs.Length);
            y.AsSpan(j * xs.Length, xs.Length).Fill(ys[j]);
        }

        return new(x, y);
    }

    public Points Among(int[] indices) =>
        new(Array.ConvertAll(indices, i => x[i]), y is null ? null : Array.ConvertAll(indices, i => y[i]));

    public Location At(int index, double? t = null) => new(x[index], y?[index], t);
}

/// <summary>A place as messages name it. A coordinate that does not matter is null.</summary>
internal readonly record struct Location(double? X = null, double? Y = null, double? T = null)
{
    public override string ToString()
    {
        (string Name, double? Value)[] coordinates = [("x", X), ("y", Y), ("t", T)];
        return string.Join(
            ", ",
            coordinates.Where(c => c.Value is not null).Select(c => Invariant($"{c.Name} = {c.Value:G6}"))
        );
    }
}
