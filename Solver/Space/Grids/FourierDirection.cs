namespace Subdiffusion.Solver.Space;

/// <summary>Trigonometric polynomials on M equally spaced nodes of a periodic direction.</summary>
internal sealed class FourierDirection(double low, double high, int count)
    : SpectralDirection(low, high, isPeriodic: true)
{
    public override double[] Nodes => field ??= EquallySpaced(count, count);

    public override double[] Weights => field ??= Repeated(Length / count, count);

    protected override double Derivative(int i, int j) =>
        i == j ? 0 : Math.PI / Length * Sign(i - j) * Pole((double)(i - j) / count);

    /// <summary>
    /// For even M the highest mode, ±1 by turns, has no slope at the nodes, and would never decay. J takes it to itself
    /// times its wave number πM/length, which gives it its true stiffness.
    /// </summary>
    protected override double FluxDerivative(int i, int j) =>
        Derivative(i, j) + (int.IsEvenInteger(count) ? Math.PI / Length * Sign(i - j) : 0);

    protected override double Barycentric(int j, double x) => Sign(j) * Pole((x - Nodes[j]) / Length);

    private static int Sign(int power) => int.IsEvenInteger(power) ? 1 : -1;

    /// <summary>cot πs for even M, and csc πs for odd M.</summary>
    private double Pole(double s) => (int.IsEvenInteger(count) ? double.CosPi(s) : 1) / double.SinPi(s);
}
