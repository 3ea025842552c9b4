using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Space;

/// <summary>A field at some points and one time. One that is the same everywhere is held as a single number.</summary>
internal sealed class Coefficient
{
    private readonly SampledField _sampled;
    private readonly double[] _values;
    private readonly bool _isUniform;
    private double? _time;

    public Coefficient(Field field, Points points, CancellationToken cancellation)
    {
        _isUniform = !field.Has(Variables.Space);
        points = _isUniform ? new([points.X[0]], points.Y?[..1]) : points;
        _sampled = new SampledField(field, points, cancellation);
        _values = new double[points.Count];
    }

    public bool IsSteady => !_sampled.Field.Has(Variables.T);

    public (double Least, double Greatest) Range { get; private set; }

    public double this[int point] => _values[_isUniform ? 0 : point];

    public void MoveTo(double t)
    {
        if (_time is null || (_time != t && !IsSteady))
        {
            _sampled.Evaluate(t, _values);
            Range = Vectors.Range(_values);
            _time = t;
        }
    }

    /// <summary>Adds scale times a form that it weighs.</summary>
    public void AddTo(SparseMatrix matrix, double scale, AddForm form)
    {
        if (Range != (0, 0))
        {
            form(matrix, _isUniform ? scale * _values[0] : scale, _isUniform ? [] : _values);
        }
    }

    /// <summary>sum ← sum + coefficient·values, point by point.</summary>
    public void AddProduct(double[] values, double[] sum)
    {
        if (_isUniform)
        {
            Vectors.AddScaled(sum, _values[0], values);
        }
        else
        {
            Vectors.AddProduct(sum, _values, values);
        }
    }
}

/// <summary>
/// μ at the points of a discretisation, at one time. It must be positive definite, but may vanish at t = 0.
/// </summary>
internal sealed class SampledTensor
{
    private readonly Discretisation _space;
    private readonly Coefficient _xx;
    private readonly Coefficient? _xy;
    private readonly Coefficient _yy;
    private bool _isSampled;

    public SampledTensor(Discretisation space)
    {
        (Field xx, Field? xy, Field yy) = space.Data.Diffusivity;
        _space = space;
        _xx = Sample(xx);
        _xy = xy is null ? null : Sample(xy);
        _yy = yy == xx ? _xx : Sample(yy);

        Coefficient Sample(Field field) => new(field, space.Points, space.Data.Cancellation);
    }

    public bool IsSteady => !_space.Data.Diffusivity.Has(Variables.T);

    /// <summary>Its least eigenvalue at any point.</summary>
    public double Least { get; private set; }

    public void MoveTo(double t)
    {
        if (_isSampled && IsSteady)
        {
            return;
        }

        _xx.MoveTo(t);
        _xy?.MoveTo(t);
        _yy.MoveTo(t);
        _isSampled = true;
        IEnumerable<int> points = Enumerable.Range(
            0,
            _space.Data.Diffusivity.Has(Variables.Space) ? _space.Points.Count : 1
        );
        Least = _xy is null ? Math.Min(_xx.Range.Least, _yy.Range.Least) : points.Min(LeastEigenvalue);
        if (Least < 0 || (Least == 0 && (t > 0 || IsSteady)))
        {
            throw NotPositive(points.MinBy(LeastEigenvalue), IsSteady ? null : t);
        }
    }

    /// <summary>Adds (μ∇u, ∇v).</summary>
    public void AddTo(SparseMatrix matrix)
    {
        foreach ((int row, int column) in _space.Axes.SelectMany(_ => _space.Axes, (row, column) => (row, column)))
        {
            Entry(row, column)?.AddTo(matrix, 1, _space.Form(Discretisation.Slope(row), Discretisation.Slope(column)));
        }
    }

    /// <summary>Writes one component of μ times a gradient.</summary>
    public void Flux(int axis, double[][] gradient, double[] flux)
    {
        Array.Clear(flux);
        for (int column = 0; column < gradient.Length; column++)
        {
            Entry(axis, column)?.AddProduct(gradient[column], flux);
        }
    }

    public Coefficient? Entry(int row, int column) =>
        row != column ? _xy
        : row == 0 ? _xx
        : _yy;

    /// <summary>
    /// The determinant over the greater eigenvalue, which does not cancel where the entries differ in size.
    /// </summary>
    private double LeastEigenvalue(int point)
    {
        (double a, double b, double c) = (_xx[point], _xy?[point] ?? 0, _yy[point]);
        double radius = double.Hypot((a - c) / 2, b);
        return a + c > 0 ? (a * c - b * b) / ((a + c) / 2 + radius) : (a + c) / 2 - radius;
    }

    private SolveException NotPositive(int point, double? t)
    {
        Location place = _space.Points.At(point, t);
        DiffusionTensor mu = _space.Data.Diffusivity;
        if (_xy is not null && _xx[point] > 0 && _yy[point] > 0)
        {
            string matrix = Invariant($"[[{_xx[point]:G6}, {_xy[point]:G6}], [{_xy[point]:G6}, {_yy[point]:G6}]]");
            return new($"The diffusivity is {matrix} at {place}; it must be positive definite.");
        }

        (Field field, double value) = _xx[point] <= _yy[point] ? (mu.Xx, _xx[point]) : (mu.Yy, _yy[point]);
        return new(Invariant($"{field.Name.Capitalized()} is {value:G6} at {place}; it must be positive."));
    }
}
