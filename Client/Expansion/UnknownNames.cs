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
            "t" => "`t` has no value here; only a problem's data may depend on t (a mesh map is written in `s`)",
            "y" => $"`y` is a coordinate only in the data of a problem on a rectangle; {Rectangle}, "
                + "or give `y` a value under `parameters`",
            "u" or "u_x" => $"`{name}` stands for the solution only in `nonlinear`; move that term there",
            "u_y" => $"`u_y` stands for a slope of the solution only in `nonlinear`, on a rectangle; {Rectangle}",
            _ when Functions.Find(name) is not null => $"`{name}` is a function; write `{name}(…)`",
            _ when Pasted.MendName(unknown.Typed) is { } mend =>
                $"{quoted} is not an axis or a parameter; write `{mend}`",
            _ => $"{quoted} is not an axis or a parameter: {Spelling.Suggest(name, Known(sweep))}",
        };
    }

    private static IEnumerable<string> Known(SweepDefinition sweep) =>
        [
            .. sweep.Columns.OfType<NumberAxis>().Select(axis => axis.Title),
            AxisOrder.OptimalGamma,
            AxisOrder.FinalTime,
            "pi",
        ];
}
