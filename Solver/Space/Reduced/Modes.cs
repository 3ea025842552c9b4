using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Galerkin's projection onto a basis, diagonalised: D^α a_i + λ_i a_i = Σ_p φ_p·force_{p,i} for each mode i.
/// The mass matrix is what is diagonalised, in the basis that makes E the identity. The other way round, eigenvalues of
/// 1e9 would swallow the digits of the small ones, which matter most. It never changes.
/// </summary>
internal sealed class Modes
{
    public Modes(Basis basis, CancellationToken cancellation)
    {
        IReadOnlyList<BasisVector> v = basis.Members;
        BasisContext context = basis.Context;
        int r = basis.Size;
        int profiles = context.Profiles.Length;
        SymmetricEigen eigen = SymmetricEigen.Of(
            Matrix.Of(r, r, (i, j) => v[Math.Max(i, j)].Masses[Math.Min(i, j)]),
            cancellation
        );

        Basis = basis;
        Rotation = eigen.Eigenvectors;
        double lightest = 1e-18 * Vectors.MaxAbs(eigen.Values);
        Masses = [.. eigen.Values.Select(mass => Math.Max(mass, lightest))];
        Rates = [.. Masses.Select(mass => 1 / mass - context.Shift)];
        SlowestRate = Rates.Append(context.LeastEigenvalue - context.Shift).Min();
        Loads = InModes(profiles, member => member.Loads).Transposed();
        Readings = InModes(ResidualProbes.Count, member => member.Readings);
        ImageReadings = InModes(ResidualProbes.Count, member => member.ImageReadings);
    }

    public Basis Basis { get; }

    /// <summary>One mode a row, in the coordinates of the basis.</summary>
    public Matrix Rotation { get; }

    public int Count => Masses.Length;

    /// <summary>m_i: each mode's square in L², where its square in E is 1.</summary>
    public double[] Masses { get; }

    /// <summary>λ_i = 1/m_i − s₀.</summary>
    public double[] Rates { get; }

    /// <summary>
    /// The least eigenvalue of L_h. The modes' rates and the context's estimate all lie above it, so it is their
    /// least.
    /// </summary>
    public double SlowestRate { get; }

    /// <summary>(mode i, load p) in row p. Over m_i it is that profile's force.</summary>
    public Matrix Loads { get; }

    /// <summary>The probes' readings of each mode.</summary>
    public Matrix Readings { get; }

    /// <summary>Those of E times each mode.</summary>
    public Matrix ImageReadings { get; }

    /// <summary>Amplitudes of the modes, as coordinates in the basis.</summary>
    public double[] InBasis(ReadOnlySpan<double> amplitudes) => Rotation.CombineRows(amplitudes);

    /// <summary>The readings of Σ factor·load − E·V x − V y, for amplitudes x and y.</summary>
    public double[] Read(ReadOnlySpan<double> factors, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var readings = new double[ResidualProbes.Count];
        for (int p = 0; p < factors.Length; p++)
        {
            Vectors.AddScaled(readings, factors[p], Basis.Context.LoadReadings[p]);
        }

        for (int i = 0; i < Count; i++)
        {
            Vectors.AddScaled(readings, -x[i], ImageReadings.Row(i));
            Vectors.AddScaled(readings, -y[i], Readings.Row(i));
        }

        return readings;
    }

    /// <summary>That residual itself, on the grid.</summary>
    public void Residual(
        ReadOnlySpan<double> factors,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        double[] residual
    ) => Basis.Residual(factors, InBasis(x), InBasis(y), residual);

    private Matrix InModes(int columns, Func<BasisVector, double[]> row) =>
        Rotation * new Matrix(Count, columns, [.. Basis.Members.SelectMany(row)]);
}
