namespace Subdiffusion.Solver.Formulas;

/// <summary>The functions that only a scheme's <c>weight</c> may call. Without a mesh they have no value.</summary>
internal static class MeshFunctions
{
    /// <summary>t_j.</summary>
    public static readonly Function Node = Function.Unary("t", _ => double.NaN, _ => 0);

    /// <summary>τ_j = t_j − t_{j−1}.</summary>
    public static readonly Function Step = Function.Unary("tau", _ => double.NaN, _ => 0);

    public static Function? Find(string typed) =>
        Spelling.OfVariable(typed) switch
        {
            "t" => Node,
            "tau" or "τ" => Step,
            _ => null,
        };
}
