using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>Reads a space's solution as that space understands it: with its own quadrature, slopes and interpolant.</summary>
internal abstract class SolutionReader
{
    /// <summary>|∇u|². No parameter can have this name.</summary>
    public static readonly Name Grad2 = new("(grad2)");

    /// <summary>u at the nodes, as of the last <see cref="Refresh"/>.</summary>
    public abstract double[] Solution { get; }

    public abstract Points Nodes { get; }

    /// <summary>Those of the quadrature, at which slopes are known too.</summary>
    public abstract Points Points { get; }

    public static SolutionReader Of(ISpace space) =>
        space switch
        {
            IGridSpace grid => new GridReader(grid.Grid, u => grid.CopySolution(u), isCubic: false),
            NodalSpace { Discretisation: CompactGrid compact } nodal => new GridReader(
                compact.Grid,
                u => nodal.Solution.CopyTo(u, 0),
                isCubic: true
            ),
            _ => new ElementReader((NodalSpace)space),
        };

    public abstract void Refresh();

    /// <summary>Writes u, u_x, u_y or <see cref="Grad2"/> at the points.</summary>
    public abstract void Evaluate(Name part, double[] values);

    /// <summary>Of a function that is given at the points.</summary>
    public abstract double Integral(double[] values);

    /// <summary>Reads u at a point of the domain.</summary>
    public abstract Func<double> ValueAt(double[] point);

    /// <summary>How a snapshot is laid out, and the node of each of its values.</summary>
    public abstract (FieldLayout Layout, int[] Nodes) Whole();
}
