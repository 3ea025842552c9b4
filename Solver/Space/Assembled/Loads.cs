using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A vector times a function of t.</summary>
internal sealed record ScaledVector(Func<double, double> Factor, double[] Vector);

/// <summary>
/// The sum of some fields' loads. A product's load is made once, and only a rest is integrated at each time.
/// </summary>
internal sealed class Loads
{
    private readonly Dictionary<TimeFactor, ScaledVector> _products = [];
    private readonly List<(Sampler Sampler, AddLoad Add, double[] Values)> _rests = [];

    public Loads(IEnumerable<LoadTerm> terms, int nodes, CancellationToken cancellation)
    {
        foreach ((Field field, Points points, AddLoad add) in terms.Where(term => !term.Field.IsZero))
        {
            var sampler = new Sampler(field, points, cancellation);
            var values = new double[points.Count];
            foreach (var sharing in field.Products.Index().GroupBy(one => one.Item.Profile, one => one.Index))
            {
                var load = new double[nodes];
                sampler.Profile(sharing.First(), values);
                add(load, values, sharing.Key);
                foreach (int p in sharing)
                {
                    TimeFactor phi = field.Products[p].Time;
                    _products.TryAdd(phi, new(t => field.Factor(p, t), new double[nodes]));
                    Vectors.AddScaled(_products[phi].Vector, 1, load);
                }
            }

            if (field.HasRest)
            {
                _rests.Add((sampler, add, values));
            }
        }
    }

    /// <summary>All of it, unless a field has a rest.</summary>
    public IEnumerable<ScaledVector> Products => _products.Values;

    /// <summary>Adds a share of it at t.</summary>
    public void AddTo(double[] load, double t, double share = 1)
    {
        foreach (ScaledVector product in _products.Values)
        {
            Vectors.AddScaled(load, share * product.Factor(t), product.Vector);
        }

        foreach ((Sampler sampler, AddLoad add, double[] values) in _rests)
        {
            sampler.Rest(t, values);
            Vectors.Scale(values, share);
            add(load, values, null);
        }
    }
}
