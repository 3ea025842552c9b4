using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The error against an exact solution Σ φ_p(t) s_p, with no sum over Gauss points at each level. It is Σ φ_p r_p + d,
/// where r_p is what interpolation misses of s_p, and d lies in the space. Both are as small as the error, so nothing
/// cancels in |e|² = Σ φ_p φ_q (r_p, r_q) + 2 Σ φ_p (r_p, d) + |d|².
/// </summary>
internal sealed class SeparatedError
{
    private const int MostProducts = 16;

    private readonly LagrangeElements _space;
    private readonly Field _exact;
    private readonly bool _areProportional;
    private readonly double[][] _interpolants;
    private readonly InnerProducts[,] _gram;

    // (r_p, each node's function), in the three inner products.
    private readonly (double[] H1, double[] Energy, double[] L2)[] _loads;
    private readonly double[] _difference;

    public SeparatedError(LagrangeElements space)
    {
        _space = space;
        _exact = space.Data.Exact!;
        _areProportional = ElementNorms.AreProportional(space.Data.Diffusivity);
        _difference = new double[space.Count];
        int count = _exact.Products.Count;
        _interpolants = [.. Enumerable.Range(0, count).Select(p => Profile(_exact, p, space.Nodes))];
        _gram = new InnerProducts[count, count];
        _loads =
        [
            .. _interpolants.Select(_ => (new double[space.Count], new double[space.Count], new double[space.Count])),
        ];

        var scratch = new double[space.Points.Count];
        double[][][] missed = [.. Enumerable.Range(0, count).Select(p => Missed(p, scratch))];
        for (int p = 0; p < count; p++)
        {
            Integrate(p, missed, scratch);
        }
    }

    public static bool Takes(SpaceData data) =>
        data.Exact is { HasRest: false, Products.Count: <= MostProducts }
        && (!data.Diffusivity.Has(Variables.T) || ElementNorms.AreProportional(data.Diffusivity));

    public ErrorNorms Of(double[] u, double t)
    {
        double[] phi = [.. _interpolants.Select((_, p) => _exact.Factor(p, t))];
        double[] d = _difference;
        Vectors.Difference(d, -1, u, []);
        ManyVectors.AddCombination(d, phi, _interpolants);

        InnerProducts squares = _space.Norms.SquaresOf(d, t);
        for (int p = 0; p < phi.Length; p++)
        {
            (double[] h1, double[] energy, double[] l2) = _loads[p];
            squares += 2 * phi[p] * new InnerProducts(Vectors.Dot(h1, d), Vectors.Dot(energy, d), Vectors.Dot(l2, d));
            for (int q = 0; q < phi.Length; q++)
            {
                squares += phi[p] * phi[q] * _gram[p, q];
            }
        }

        squares = _areProportional ? squares with { Energy = _space.Norms.Diffusivity.Least * squares.H1 } : squares;
        return squares.Roots(Vectors.MaxAbs(d));
    }

    private double[] Profile(Field field, int product, Points points)
    {
        var values = new double[points.Count];
        new Sampler(field, points, _space.Data.Cancellation).Profile(product, values);
        return values;
    }

    /// <summary>r_p and its slopes, at the Gauss points.</summary>
    private double[][] Missed(int p, double[] scratch)
    {
        Field[] parts = [_exact, .. _space.Axes.Select(axis => SpaceData.SlopeOf(_exact, axis))];
        double[][] missed = Array.ConvertAll(parts, part => Profile(part, p, _space.Points));
        for (int part = 0; part < parts.Length; part++)
        {
            _space.Evaluate((Part)part, _interpolants[p], scratch);
            Vectors.AddScaled(missed[part], -1, scratch);
        }

        return missed;
    }

    private void Integrate(int p, double[][][] missed, double[] flux)
    {
        Add(Part.Value, missed[p][0], _loads[p].L2, new(0, 0, 1));
        foreach (int axis in _space.Axes)
        {
            Add(Discretisation.Slope(axis), missed[p][1 + axis], _loads[p].H1, new(1, 0, 0));
            if (!_areProportional)
            {
                _space.Norms.Diffusivity.MoveTo(_space.Data.Problem.FinalTime);
                _space.Norms.Diffusivity.Flux(axis, missed[p][1..], flux);
                Add(Discretisation.Slope(axis), flux, _loads[p].Energy, new(0, 1, 0));
            }
        }

        void Add(Part part, double[] values, double[] load, InnerProducts which)
        {
            _space.Test(part, values, load);
            for (int q = 0; q < missed.Length; q++)
            {
                _gram[p, q] += _space.Quadrature.Inner(values, missed[q][(int)part]) * which;
            }
        }
    }
}
