using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// Σ q D_t^α v of formulas v(x, y, t), for orders from −2 to 2: in closed form where one is known, and otherwise by quadrature.
/// </summary>
internal sealed class CaputoDerivative
{
    private static readonly Points Origin = new([0]);

    private readonly Part[] _terms;
    private readonly CancellationToken _cancellation;

    public CaputoDerivative(
        IEnumerable<(Expr V, DerivativeTerm Term)> parts,
        string name,
        CancellationToken cancellation
    )
    {
        _terms = [.. parts.Select(part => new Part(part.V, part.Term, name, cancellation))];
        _cancellation = cancellation;
    }

    /// <summary>How many skeletons it may ask for.</summary>
    public int Integrands => _terms.Select(term => term.Integrand).OfType<Expr>().Distinct().Count();

    /// <summary>For a v of t alone.</summary>
    public double At(double t) => At(Origin, t);

    public double At(double x, double y, double t) => At(new Points([x], [y]), t);

    /// <summary>
    /// A caller that asks at the same points again and again brings <paramref name="skeletons"/>, at first empty, which
    /// spare most of them the quadrature.
    /// </summary>
    public void AddTo(Points points, double t, Span<double> result, Dictionary<Expr, Skeleton>? skeletons = null)
    {
        foreach (Part term in _terms)
        {
            Skeleton? skeleton = null;
            if (skeletons is not null && points.Count >= Skeleton.LeastPoints && t > 0 && term.Integrand is { } w)
            {
                skeleton = skeletons.GetValueOrDefault(w) ?? new(w, points, _cancellation);
                skeletons[w] = skeleton;
            }

            term.AddTo(points, t, result, skeleton);
        }
    }

    private double At(Points point, double t)
    {
        Span<double> value = [0];
        AddTo(point, t, value);
        return value[0];
    }

    /// <summary>
    /// One q D^α v, with v split into what has a closed form, powers of t under a varying order, and the rest.
    /// </summary>
    private sealed class Part
    {
        private readonly TimeFactor _order;
        private readonly Tape _weight;
        private readonly TimeFactor _closed;
        private readonly List<PowerTerm> _powers = [];
        private readonly CaputoQuadrature? _open;
        private readonly int _openDerivatives;
        private double[] _values = [];
        private double[] _weights = [];

        public Part(Expr v, DerivativeTerm term, string name, CancellationToken cancellation)
        {
            Expr closed = 0;
            Expr open = 0;
            foreach (PowerTerm part in v.HasSpace ? [new PowerTerm(1, 0, v)] : PowerTerm.Expand(v))
            {
                if (
                    !v.HasSpace
                    && term.Order is Number { Value: not (1 or 2) } order
                    && part.Caputo(order.Value) is { } known
                )
                {
                    closed += known;
                }
                else if (part is { Factor.IsOne: true, Power: >= 0 and < 160 })
                {
                    _powers.Add(part);
                }
                else
                {
                    open += part.Expression;
                }
            }

            _order = TimeFactor.Of(term.Order);
            _weight = new Tape(term.Weight);
            _closed = TimeFactor.Of(closed);

            // Over order 1, D^α v = D^(α−1) v′.
            _openDerivatives = term.IsWave ? 1 : 0;
            _open = open.IsZero
                ? null
                : new CaputoQuadrature(term.IsWave ? open.Derivative(Expr.T) : open, name, cancellation);
            if (open.HasSpace && term.Order is not Number { Value: 1 or 2 })
            {
                Expr integrated = term.IsWave ? open.Derivative(Expr.T) : open;
                Integrand = term.Order is Number { Value: < 0 } ? integrated : integrated.Derivative(Expr.T);
            }
        }

        /// <summary>What the kernel multiplies; null where no quadrature varies in space.</summary>
        public Expr? Integrand { get; }

        public void AddTo(Points points, double t, Span<double> result, Skeleton? skeleton)
        {
            double alpha = _order.At(t);

            double uniform = _closed.At(t);
            foreach (PowerTerm term in _powers)
            {
                uniform += term.Coefficient * OfPower(term.Power, alpha, t);
            }

            if (_open is null && !_weight.Expression.HasSpace)
            {
                double weighted = _weight.At(0, t) * uniform;
                foreach (ref double value in result)
                {
                    value += weighted;
                }

                return;
            }

            if (_values.Length != result.Length)
            {
                _values = new double[result.Length];
                _weights = new double[result.Length];
            }

            Array.Fill(_values, uniform);
            AddOpen(points, alpha - _openDerivatives, t, skeleton);
            _weight.Evaluate(points.Coordinates, 0, t, _weights);
            Vectors.AddProduct(result, _weights, _values);
        }

        private void AddOpen(Points points, double alpha, double t, Skeleton? skeleton)
        {
            if (_open is not null && skeleton?.TryAdd(t, Integrate, _values) != true)
            {
                Integrate(points, _values);
            }

            double Integrate(Points some, double[] values)
            {
                _open.AddTo(some, alpha, t, 1, values);
                return _open.Accuracy;
            }
        }

        // D^α t^p = Γ(1 + p) ω_{1+p−α}(t).
        private static double OfPower(double p, double alpha, double t) =>
            PowerTerm.DropsOut(p, alpha) ? 0 : Elementary.Omega(1 + p - alpha, t) / Elementary.ReciprocalGamma(1 + p);
    }
}
