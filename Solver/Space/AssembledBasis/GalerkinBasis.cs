using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The combinations of a basis in which both E and M are diagonal, and E is the identity.</summary>
/// <param name="InBasis">A row for each mode.</param>
/// <param name="Masses">The diagonal of M.</param>
/// <param name="Forces">For each of the drivers' loads, its product with each mode.</param>
/// <param name="Readings">
/// What a residual is made of: a row for each load, then for M times each mode, then for E times each mode. The length
/// of a combination of rows is the norm in E⁻¹ of that combination.
/// </param>
internal sealed record GalerkinModes(Matrix InBasis, double[] Masses, Matrix Forces, Matrix Readings);

/// <summary>
/// A few vectors whose span holds one solve's solution at every level. Beside them it keeps E⁻¹ of all that a residual is
/// made of, in orthonormal coordinates, so that a residual's norm costs no pass over the nodes and nothing cancels in it.
/// </summary>
internal sealed class GalerkinBasis
{
    private readonly OrthonormalSet _basis;
    private readonly OrthonormalSet _responses;
    private readonly double[][] _loadReadings;
    private readonly List<Member> _members = [];
    private readonly SparseMatrix _shifted;
    private readonly SparseFactors _shiftedFactors;
    private bool _isShifted;

    public GalerkinBasis(AssembledEquation equation, bool isCorrected)
    {
        Space = equation.Space;
        Energy = new(equation);
        Drivers = new(equation, Energy, isCorrected);
        _basis = new(Energy.Matrix, Space.Data.Cancellation);
        _responses = new(Energy.Matrix, Space.Data.Cancellation);
        _loadReadings = Array.ConvertAll(Drivers.AllLoads, load => _responses.Add(Energy.Solve([.. load])));
        _shifted = new(Space.Pattern);
        _shiftedFactors = new(Space.Elimination, isSymmetric: true, Space.Data.Cancellation);
        AddExactProfiles();
    }

    public Discretisation Space { get; }

    public EnergyMatrix Energy { get; }

    public Drivers Drivers { get; }

    public int Size => _basis.Count;

    public ReadOnlySpan<double[]> Members => _basis.Members;

    public GalerkinModes Modes()
    {
        Matrix masses = Matrix.Of(Size, Size, (i, j) => _members[Math.Max(i, j)].Masses[Math.Min(i, j)]);
        (double[] values, Matrix modes) =
            Size == 0 ? new([], masses) : SymmetricEigen.Of(masses, Space.Data.Cancellation);
        Matrix forces =
            Matrix.Of(_loadReadings.Length, Size, (load, j) => _members[j].Forces[load]) * modes.Transposed();
        double[] readings =
        [
            .. Padded(_loadReadings).Values,
            .. (modes * Padded([.. _members.Select(member => member.MassReadings)])).Values,
            .. (modes * Padded([.. _members.Select(member => member.OwnReadings)])).Values,
        ];
        return new(modes, values, forces, new(_loadReadings.Length + 2 * Size, _responses.Count, readings));
    }

    /// <summary>Factors E + rate·M, for the next vectors. Below its least eigenvalue, E itself is as good.</summary>
    public void AimAt(double rate)
    {
        _isShifted = rate > Energy.LeastEigenvalue;
        if (_isShifted)
        {
            Vectors.Combine(_shifted.Values, 1, Energy.Matrix.Values, rate, Space.Mass.Values);
            _shiftedFactors.Factor(_shifted);
        }
    }

    /// <summary>
    /// Adds the response at that rate to a residual, which is given by its readings. False if nothing in it is new.
    /// </summary>
    public bool Enrich(double[] readings)
    {
        var response = new double[Space.Count];
        ManyVectors.AddCombination(response, readings, _responses.Members[..readings.Length]);
        if (_isShifted)
        {
            response = Energy.Matrix.Times(response);
            _shiftedFactors.Solve(response);
        }

        return Add(response);
    }

    private Matrix Padded(double[][] rows)
    {
        var matrix = new Matrix(rows.Length, _responses.Count);
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i].CopyTo(matrix.Row(i));
        }

        return matrix;
    }

    private bool Add(double[] v)
    {
        int before = Size;
        _basis.Add(v);
        if (Size == before)
        {
            return false;
        }

        double[] weighted = Space.Mass.Times(v);
        _members.Add(
            new(
                Masses: ManyVectors.Dots(weighted, Members),
                Forces: ManyVectors.Dots(v, Drivers.AllLoads),
                OwnReadings: _responses.Add([.. v]),
                MassReadings: _responses.Add(Energy.Solve(weighted))
            )
        );
        return true;
    }

    /// <summary>With the exact solution in the basis, only the error is left to be found.</summary>
    private void AddExactProfiles()
    {
        const int MostProfiles = 8;
        if (Space.Data.Exact is not { HasRest: false, Products.Count: <= MostProfiles } exact)
        {
            return;
        }

        for (int p = 0; p < exact.Products.Count; p++)
        {
            var profile = new double[Space.Count];
            new Sampler(exact, Space.Nodes, Space.Data.Cancellation).Profile(p, profile);
            Add(Energy.Solve(Energy.Matrix.Times(profile)));
        }
    }

    /// <summary>
    /// A vector v's products with M times the vectors so far and with the loads, and the readings of E v and M v.
    /// </summary>
    private sealed record Member(double[] Masses, double[] Forces, double[] OwnReadings, double[] MassReadings);
}
