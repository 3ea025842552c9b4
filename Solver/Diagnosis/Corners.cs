using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>Compares the sides of a rectangle where they meet.</summary>
internal static class Corners
{
    public static Roughness? Jump(Equation equation)
    {
        Region region = equation.Region;
        BoundSide[] sides = [.. equation.Boundary.Where(side => side.IsDirichlet)];
        IEnumerable<Roughness> jumps =
            from across in sides.Where(side => side.Normal.Variable == Expr.X)
            from along in sides.Where(side => side.Normal.Variable == Expr.Y)
            let first = across.ValueOnSide
            let second = along.ValueOnSide
            let gap = along.Normal.Fix(first, along.Position) - across.Normal.Fix(second, across.Position)
            where region.SizeOf(gap) > 1e-9 * (region.SizeOf(first) + region.SizeOf(second))
            let corner = region.DescribeSpace(new(across.Position, along.Position, 0))
            select new Roughness(
                $"the {across.Name} and {along.Name} boundary values disagree at {corner}",
                new(region.SizeOf(gap)) { IsJump = true },
                Roughness.Jump
            );
        return jumps.FirstOrDefault();
    }
}
