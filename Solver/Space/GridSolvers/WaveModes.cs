using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The modes of a direction with equal cells and a constant coefficient, where they are sines and cosines: it is
/// periodic, or has two Dirichlet ends, or two Neumann ends.
/// </summary>
internal sealed class WaveModes
{
    private WaveModes(LineOperator line, int period, int parity)
    {
        Transform = new HartleyTransform(period, parity);
        Gain = 4.0 * period * line.AtNodes[0];
        Eigenvalues = new double[Transform.Rows];
        double spacing = line.Direction.FluxWeights[0];
        for (int k = 0; k < Eigenvalues.Length; k++)
        {
            double turns = (double)Math.Min(k, period - k) / period;
            double waveNumber =
                2 / spacing * (line.Direction is FourierDirection ? Math.PI * turns : double.SinPi(turns));
            Eigenvalues[k] = line.AtFlux[0] / line.AtNodes[0] * waveNumber * waveNumber;
        }

        if (parity < 0)
        {
            Eigenvalues[0] = double.PositiveInfinity;
            Eigenvalues[^1] = double.PositiveInfinity;
        }
    }

    public HartleyTransform Transform { get; }

    /// <summary>One for each row of the transform. A row that is no mode, as the sine of 0, has ∞.</summary>
    public double[] Eigenvalues { get; }

    /// <summary>What two transforms multiply by, times the coefficient.</summary>
    public double Gain { get; }

    /// <summary>Null where the modes are others, or their number has no fast transform.</summary>
    public static WaveModes? Of(LineOperator line)
    {
        Direction direction = line.Direction;
        int period = direction.IsPeriodic ? direction.NodeCount : 2 * (direction.NodeCount - 1);
        int parity = direction.IsPeriodic ? 0 : 1 - 2 * line.Free.Start.Value;
        bool areWaves =
            direction is DifferenceDirection or FourierDirection && line is { IsMirrored: true, LowTransfer: 0 };
        return areWaves && HartleyTransform.Takes(period) ? new(line, period, parity) : null;
    }
}
