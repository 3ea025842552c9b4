using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Space;

/// <summary>∫ ∇u·∇v, ∫ μ∇u·∇v and ∫ u v; or, with v = u, the squares of three norms.</summary>
internal readonly record struct InnerProducts(double H1, double Energy, double L2)
{
    public static InnerProducts operator +(InnerProducts a, InnerProducts b) =>
        new(a.H1 + b.H1, a.Energy + b.Energy, a.L2 + b.L2);

    public static InnerProducts operator *(double scale, InnerProducts a) =>
        new(scale * a.H1, scale * a.Energy, scale * a.L2);

    /// <summary>A square that should be 0 may be a rounding below it.</summary>
    public ErrorNorms Roots(double max) =>
        new(Math.Sqrt(Math.Max(0, H1)), Math.Sqrt(Math.Max(0, Energy)), Math.Sqrt(Math.Max(0, L2)), max);
}

/// <summary>The norms of a function of the space itself, which are quadratic forms of its nodal values.</summary>
internal sealed class ElementNorms
{
    private readonly Discretisation _space;
    private readonly double[] _image;
    private SparseMatrix? _energy;

    public ElementNorms(Discretisation space)
    {
        _space = space;
        _image = new double[space.Count];
        Diffusivity = new(space);
        Laplacian = new(space.Pattern);
        foreach (Part slope in space.Axes.Select(Discretisation.Slope))
        {
            space.Form(slope, slope)(Laplacian, 1, []);
        }
    }

    public SampledTensor Diffusivity { get; }

    /// <summary>(∇u, ∇v).</summary>
    public SparseMatrix Laplacian { get; }

    /// <summary>Whether the energy norm is a multiple of the H¹ seminorm.</summary>
    public static bool AreProportional(DiffusionTensor mu) => mu.IsScalar && !mu.Has(Variables.Space);

    /// <summary>(μ∇u, ∇v) at t.</summary>
    public SparseMatrix Energy(double t)
    {
        if (_energy is null || !Diffusivity.IsSteady)
        {
            _energy ??= new(_space.Pattern);
            Array.Clear(_energy.Values);
            Diffusivity.MoveTo(t);
            Diffusivity.AddTo(_energy);
        }

        return _energy;
    }

    public InnerProducts SquaresOf(double[] u, double t)
    {
        Diffusivity.MoveTo(t);
        _space.Mass.Multiply(u, _image);
        double h1 = Laplacian.FormOfDifferences(u);
        double energy = AreProportional(_space.Data.Diffusivity)
            ? Diffusivity.Least * h1
            : Energy(t).FormOfDifferences(u);
        return new(h1, energy, Vectors.Dot(u, _image));
    }
}
