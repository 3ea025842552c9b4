using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Expansion;

/// <summary>Why a name in a formula has no value, and how to give it one.</summary>
internal static class UnknownNames
{
    private const string Rectangle = "make `domain` a rectangle, such as `[[0, 1], [0, 1]]`";

    public static string Explain(Name unknown, SweepDefinition sweep)
    {
        string name = unknown.Text;
        string quoted = Faults.Quote(unknown.Typed);
        return name switch
        {
            "alpha" => "this needs `alpha`, which is not given; add it, such as `alpha: 0.5`",
            "sigma" or AxisOrder.OptimalGamma =>
                "this needs `sigma`, the solution's regularity, which is not given; add it, such as `sigma: 0.5`",
            _ when sweep.Parameters.Any(parameter => parameter.Axis.Name == name) =>
                $"the parameter `{name}` has no value in one of the cases; give it one under `parameters`",
            "x" => "`x` has no value here; only a problem's data may depend on x, and an order or a weight on t alone",
            "t" => "`t` has no value here; only a problem's data may depend on t. An order that varies goes under its "
                + "`derivatives`, and a mesh map is written in `s`",
            "y" => $"`y` is a coordinate only in the data of a problem on a rectangle; {Rectangle}, "
                + "or give `y` a value under `parameters`",
            "u" or "u_x" => $"`{name}` stands for the solution only in `nonlinear`; move that term there. "
                + "A diffusivity or a side that depends on u cannot be posed",
            "u_y" => $"`u_y` stands for a slope of the solution only in `nonlinear`, on a rectangle; {Rectangle}",
            Noise.Symbol => $"`{name}` may stand only in a problem's `initial`",
            "ux" or "dudx" => $"{quoted} is not an axis or a parameter; in `nonlinear`, write `u_x`",
            "uy" or "dudy" => $"{quoted} is not an axis or a parameter; in `nonlinear`, write `u_y`",
            "u_xx" or "u_yy" or "uxx" or "uyy" =>
                $"{quoted} has no value; second derivatives enter only as −∇·(μ∇u), with `diffusivity` for μ",
            "u_t" or "ut" => $"{quoted} has no value; list `{{order: 1}}` among the problem's `derivatives`",
            "u_tt" or "utt" => $"{quoted} has no value; list `{{order: 2}}` among the problem's `derivatives`",
            _ when Functions.Find(name) is not null => $"`{name}` is a function; write `{name}(…)`",
            _ when FormulaReader.MendName(unknown.Typed) is { } mend =>
                $"{quoted} is not an axis or a parameter; write `{mend}`",
            _ => $"{quoted} is not an axis or a parameter: {Mend(unknown, sweep)}",
        };
    }

    // A list of the axes would not help: a name that is like none of them is mostly a constant of the problem.
    private static string Mend(Name unknown, SweepDefinition sweep)
    {
        string suggestion = Spelling.Suggest(unknown.Text, Known(sweep));
        string declare = $"give it a value under `parameters`, as in {Faults.Quote($"{{{unknown.Typed}: 1}}")}";
        return suggestion.EndsWith('?')
            ? $"{suggestion} If not, {declare}"
            : $"{declare}, or write `x`, `y` or `t` for a coordinate";
    }

    private static IEnumerable<string> Known(SweepDefinition sweep) =>
        [
            .. sweep.Columns.OfType<NumberAxis>().Select(axis => axis.Title),
            AxisOrder.OptimalGamma,
            AxisOrder.FinalTime,
            "pi",
        ];
}
