using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Checks;

/// <summary>Compares the sides of a rectangle where they meet.</summary>
internal static class Corners
{
    public static string? Jump(Equation equation)
    {
        Region region = equation.Region;
        Wall[] walls = [.. equation.Walls.Where(wall => wall.IsDirichlet)];
        IEnumerable<string> jumps =
            from across in walls.Where(wall => wall.Normal.Variable == Expr.X)
            from along in walls.Where(wall => wall.Normal.Variable == Expr.Y)
            let first = across.Value ?? 0
            let second = along.Value ?? 0
            let gap = along.Normal.Fix(first, along.Place) - across.Normal.Fix(second, across.Place)
            where region.SizeOf(gap) > 1e-9 * (region.SizeOf(first) + region.SizeOf(second))
            let corner = region.DescribeSpace(new(across.Place, along.Place, 0))
            select $"the {across.Name} and {along.Name} boundary values disagree at {corner}";
        return jumps.FirstOrDefault();
    }
}
