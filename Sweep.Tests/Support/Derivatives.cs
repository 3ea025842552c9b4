using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Tests.Support;

internal static class Derivatives
{
    /// <summary>From terms written as <c>order:weight;order:weight</c>.</summary>
    public static TimeDerivative Of(Scheme scheme, string terms, TimeMesh mesh) =>
        new(SchemeList.Of(scheme), Terms(terms), mesh);

    public static DerivativeTerm[] Terms(string terms) =>
        [
            .. terms
                .Split(';')
                .Select(term => term.Split(':'))
                .Select(parts => new DerivativeTerm(Bound(parts[0]), Bound(parts[1]))),
        ];

    public static double[] Row(this TimeDerivative derivative, int n)
    {
        var row = new double[n];
        derivative.Kernel!.Row(n, 1, row);
        return row;
    }

    public static Scheme Named(string name) => Enum.GetValues<Scheme>().Single(id => SchemeList.Of(id).Name == name);

    private static Expr Bound(string formula) => Formula.Parse(formula).Bind(name => name == "t" ? Expr.T : null);
}
