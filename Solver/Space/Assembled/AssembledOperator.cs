using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>L_h at one time: (μ∇u, ∇v) + (b·∇u − c u, v) + ∫ transfer·u v ds. Its steady terms are assembled once.</summary>
internal sealed class AssembledOperator
{
    private readonly List<(Coefficient Weight, double Sign, AddForm Form)> _terms = [];
    private readonly List<Coefficient> _transfers = [];
    private readonly Coefficient _reaction;
    private readonly bool _isSteady;
    private double[]? _steadyValues;
    private double _addedGrowth;

    public AssembledOperator(Discretisation space)
    {
        BoundProblem problem = space.Data.Problem;
        _isSteady = space.Data.IsSteady;
        Matrix = new(space.Pattern);
        Diffusivity = new(space);
        _reaction = Add(problem.Reaction, space.Points, -1, space.Form(Part.Value, Part.Value));
        Velocity =
        [
            .. problem.Velocity.Select(
                (b, axis) =>
                    b.IsZero ? null : Add(b, space.Points, 1, space.Form(Part.Value, Discretisation.Slope(axis)))
            ),
        ];
        _transfers.AddRange(space.Transfers.Select(term => Add(term.Field, term.Points, 1, term.Add)));

        Coefficient Add(Field field, Points points, double sign, AddForm form)
        {
            _terms.Add((new(field, points, problem.Cancellation), sign, form));
            return _terms[^1].Weight;
        }
    }

    public SparseMatrix Matrix { get; }

    public SampledTensor Diffusivity { get; }

    public Coefficient?[] Velocity { get; }

    /// <summary>The greatest c; infinite if a side feeds the solution, at a rate that no number bounds.</summary>
    public double Growth =>
        _transfers.Any(one => one.Range.Least < 0) ? double.PositiveInfinity : _reaction.Range.Greatest + _addedGrowth;

    /// <summary>Adds scale·(weight ·, ·) until the next move.</summary>
    public void Add(double scale, SparseMatrix weighted, double leastWeight)
    {
        Vectors.AddScaled(Matrix.Values, scale, weighted.Values);
        _addedGrowth += Math.Max(0, -scale * leastWeight);
    }

    public void MoveTo(double t)
    {
        _addedGrowth = 0;
        if (_steadyValues is null)
        {
            AddTerms(t, steady: true);
            _steadyValues = _isSteady ? Matrix.Values : [.. Matrix.Values];
        }

        if (!_isSteady)
        {
            _steadyValues.CopyTo(Matrix.Values, 0);
            AddTerms(t, steady: false);
        }
    }

    private void AddTerms(double t, bool steady)
    {
        if (Diffusivity.IsSteady == steady)
        {
            Diffusivity.MoveTo(t);
            Diffusivity.AddTo(Matrix);
        }

        foreach (
            (Coefficient weight, double sign, AddForm form) in _terms.Where(term => term.Weight.IsSteady == steady)
        )
        {
            weight.MoveTo(t);
            weight.AddTo(Matrix, sign, form);
        }
    }
}
