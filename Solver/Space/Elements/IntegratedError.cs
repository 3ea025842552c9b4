using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The error against any exact solution, summed over the Gauss points at each level.</summary>
internal sealed class IntegratedError
{
    private readonly LagrangeElements _space;
    private readonly SampledTensor _diffusivity;
    private readonly SampledField _atNodes;

    // The exact solution and its slopes, and the error's.
    private readonly SampledField[] _exact;
    private readonly double[][] _error;
    private readonly double[] _scratch;
    private readonly double[] _nodal;

    public IntegratedError(LagrangeElements space)
    {
        Field exact = space.Data.Exact!;
        Field[] parts = [exact, .. space.Axes.Select(axis => SpaceData.SlopeOf(exact, axis))];
        _space = space;
        _diffusivity = new(space);
        _atNodes = new(exact, space.Nodes, space.Data.Cancellation);
        _exact = Array.ConvertAll(parts, part => new SampledField(part, space.Points, space.Data.Cancellation));
        _error = Array.ConvertAll(parts, _ => new double[space.Points.Count]);
        _scratch = new double[space.Points.Count];
        _nodal = new double[space.Count];
    }

    public ErrorNorms Of(double[] u, double t)
    {
        for (int part = 0; part < _error.Length; part++)
        {
            _exact[part].Evaluate(t, _error[part]);
            _space.Evaluate((Part)part, u, _scratch);
            Vectors.AddScaled(_error[part], -1, _scratch);
        }

        CellQuadrature cells = _space.Quadrature;
        double[][] gradient = _error[1..];
        var squares = new InnerProducts(0, 0, cells.Inner(_error[0], _error[0]));
        _diffusivity.MoveTo(t);
        foreach (int axis in _space.Axes)
        {
            _diffusivity.Flux(axis, gradient, _scratch);
            squares += new InnerProducts(
                cells.Inner(gradient[axis], gradient[axis]),
                cells.Inner(_scratch, gradient[axis]),
                0
            );
        }

        _atNodes.Evaluate(t, _nodal);
        Vectors.AddScaled(_nodal, -1, u);
        return squares.Roots(Vectors.MaxAbs(_nodal));
    }
}
