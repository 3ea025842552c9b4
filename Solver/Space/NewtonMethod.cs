namespace Subdiffusion.Solver.Space;

/// <summary>What one Newton iteration did, in the largest magnitudes of its vectors.</summary>
/// <param name="Correction">Before any damping.</param>
/// <param name="Change">The iterate's distance from the start of the step.</param>
/// <param name="Solution">The size that rounding is measured against.</param>
/// <param name="IsDominant">Whether g′ and the reaction leave at least half of the shift.</param>
internal readonly record struct NewtonUpdate(double Correction, double Change, double Solution, bool IsDominant)
{
    public bool WasDamped { get; init; }
}

/// <summary>The equation of one step, shift·M v + L_h (u + v) = g(u + v) + forcing, with its current iterate.</summary>
internal interface INonlinearStep
{
    /// <summary>
    /// One iteration with more added to the shift, as on a shorter step. It stays within g's domain and on this side of
    /// its poles. Null if it has no finite result.
    /// </summary>
    NewtonUpdate? Iterate(double extraShift);

    /// <summary>Whether the matrix of the last iteration is positive definite.</summary>
    bool IsDefinite(double extraShift);

    /// <summary>Makes the iterate the one that <see cref="Restore"/> returns to. At first that is the start.</summary>
    void Accept();

    void Restore();
}

/// <summary>
/// Finds the root of a step that tends to u^{n−1} as the step shrinks. A long step may have others. Where Newton's method
/// might have jumped to one, the root is followed from a shorter step instead.
/// </summary>
internal static class NewtonMethod
{
    private const int MostIterations = 80;
    private const int MostStages = 200;

    /// <summary>It ends when what is left of the error is this share of the solution.</summary>
    public const double Rounding = 1e-15;

    // Or when its corrections have stopped falling, at no more than this share.
    private const double RoundingFloor = 1e-11;

    /// <summary>Returns false where the root turns back, or goes to infinity, before the whole step.</summary>
    public static bool Solve(INonlinearStep step, double shift)
    {
        // A step with τ^α shortened to a share of itself has the shift divided by that share.
        double reached = 0;
        double share = 1;
        double stride = 4;
        double change = 0;
        for (int stage = 0; stage < MostStages && stride > 1.0001; stage++)
        {
            if (Converge(step, shift * (1 / share - 1), change) is not { } root)
            {
                step.Restore();
                stride = reached == 0 ? stride : Math.Sqrt(share / reached);
                share = reached == 0 ? share / stride : reached * stride;
            }
            else if (share == 1)
            {
                return true;
            }
            else
            {
                step.Accept();
                change = root.Change;
                reached = share;
                stride = Math.Min(4, Math.Pow(stride, 1.5));
                share = Math.Min(1, reached * stride);
            }
        }

        return false;
    }

    /// <summary>Null if it does not converge, or may have left the branch of the root that it starts from.</summary>
    private static NewtonUpdate? Converge(INonlinearStep step, double extraShift, double changeSoFar)
    {
        NewtonUpdate before = default;
        double moved = 0;
        bool dominant = true;
        bool definite = true;
        for (int iteration = 0; iteration < MostIterations && step.Iterate(extraShift) is { } now; iteration++)
        {
            bool converged = iteration > 0 && HasConverged(before, now);
            moved += now.Correction;
            dominant &= now.IsDominant;
            definite = definite && (now.IsDominant || (iteration > 0 && !converged) || step.IsDefinite(extraShift));

            // A matrix near singular throws the iterate far, so there it must contract at once.
            // Past a bifurcation the matrix is indefinite on the right branch too, and only short moves are safe.
            bool contracts =
                dominant || iteration == 0 || converged || before.WasDamped || now.Correction <= before.Correction / 2;
            if (!(definite && contracts) && moved > changeSoFar / 4 + RoundingFloor * now.Solution)
            {
                return null;
            }

            if (converged)
            {
                return now;
            }

            before = now;
        }

        return null;
    }

    public static bool HasConverged(NewtonUpdate before, NewtonUpdate now)
    {
        // What is left is at most the last correction times the rate at which undamped corrections fall.
        double rate = before.WasDamped || now.WasDamped ? 1 : now.Correction / before.Correction;
        bool stalled = now.Correction > before.Correction / 2 && now.Correction <= RoundingFloor * now.Solution;
        return now.Correction == 0 || now.Correction * rate <= Rounding * now.Solution || stalled;
    }
}
