using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>
/// Σ q D_t^α v of a formula v(x, y, t): in closed form where one is known, and otherwise by quadrature.
/// </summary>
internal sealed class CaputoDerivative
{
    private static readonly Points Origin = new([0]);

    private readonly Part[] _terms;

    public CaputoDerivative(Expr v, IReadOnlyList<DerivativeTerm> terms, string name, CancellationToken cancellation) =>
        _terms = [.. terms.Select(term => new Part(v, term, name, cancellation))];

    /// <summary>For a v of t alone.</summary>
    public double At(double t) => At(Origin, t);

    public double At(double x, double y, double t) => At(new Points([x], [y]), t);

    public void AddTo(Points points, double t, Span<double> result)
    {
        foreach (Part term in _terms)
        {
            term.AddTo(points, t, result);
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
        private readonly TimeFactor _weight;
        private readonly TimeFactor _closed;
        private readonly List<PowerTerm> _powers = [];
        private readonly CaputoQuadrature? _open;

        public Part(Expr v, DerivativeTerm term, string name, CancellationToken cancellation)
        {
            Expr closed = 0;
            Expr open = 0;
            foreach (PowerTerm part in v.HasSpace ? [new PowerTerm(1, 0, v)] : PowerTerm.Expand(v))
            {
                if (!v.HasSpace && term.Order is Number { Value: < 1 } order && part.Caputo(order.Value) is { } known)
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
            _weight = TimeFactor.Of(term.Weight);
            _closed = TimeFactor.Of(closed);
            _open = open.IsZero ? null : new CaputoQuadrature(open, name, cancellation);
        }

        public void AddTo(Points points, double t, Span<double> result)
        {
            double alpha = _order.At(t);
            double weight = _weight.At(t);
            double uniform = _closed.At(t);
            foreach (PowerTerm term in _powers)
            {
                uniform += term.Coefficient * OfPower(term.Power, alpha, t);
            }

            foreach (ref double value in result)
            {
                value += weight * uniform;
            }

            _open?.AddTo(points, alpha, t, weight, result);
        }

        // D^α t^p = Γ(1 + p) ω_{1+p−α}(t), but 0 for a constant.
        private static double OfPower(double p, double alpha, double t) =>
            p == 0 ? 0 : Elementary.Omega(1 + p - alpha, t) / Elementary.ReciprocalGamma(1 + p);
    }
}
