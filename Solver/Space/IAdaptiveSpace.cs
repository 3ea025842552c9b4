namespace Subdiffusion.Solver.Space;

/// <summary>A space that can take back a step, and tell how far any function is from solving its equation.</summary>
internal interface IAdaptiveSpace : ISpace
{
    /// <summary>u at every node. It holds until the next step.</summary>
    double[] Solution { get; }

    /// <summary>The nodes on Dirichlet sides.</summary>
    int[] FixedNodes { get; }

    /// <summary>Whether a step was too long for the solution's growth. Such a step is to be taken back.</summary>
    bool IsIndefinite { get; }

    /// <summary>Goes back to an earlier u, after a step that was taken or that failed.</summary>
    void Retract(double[] u);

    /// <summary>Sets the fixed nodes of u to their data at t.</summary>
    void Impose(double t, double[] u);

    /// <summary>The l2 norm of derivative + L_h u − g − f at t, over the free nodes.</summary>
    double Residual(double t, double[] u, double[] derivative);

    /// <summary>The least diffusivity and the greatest reaction, at the time of the last step or residual.</summary>
    /// <remarks>The reaction is infinite if a side feeds the solution.</remarks>
    (double Diffusivity, double Reaction) Extremes { get; }
}
