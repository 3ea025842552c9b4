using System.Text;
using Subdiffusion.Client.Export.Symbolic;
using Subdiffusion.Client.Tables;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static Subdiffusion.Client.Export.Latex.LatexPrinter;

namespace Subdiffusion.Client.Export.Latex;

/// <summary>The equation and its data as a LaTeX document, whose body can be pasted into a paper.</summary>
internal sealed class LatexWriter(SymbolicProblem problem)
{
    private const int LongestTerm = 32;
    private const int LineWidth = 64;
    private const int MostListed = 8;

    private static readonly Expr U = new Call(Unknown, Expr.X, Expr.Y, 0, 0);

    // The rules of differentiation bring these in as decimals.
    private static readonly Dictionary<Expr, Expr> Constants = new()
    {
        [2 / Math.Sqrt(Math.PI)] = 2 / Functions.Sqrt.Of(Symbols.Pi),
        [Math.Log(2)] = new Call(Functions.Log, 2),
        [Math.Log(10)] = new Call(Functions.Log, 10),
    };

    private readonly Tidy _tidy = new(exponent => problem.Arguments.ValuesOf(exponent).All(value => value > 0));
    private readonly Abbreviations _abbreviations = new(LongestTerm, number => $@"\mathcal{{A}}_{{{number}}}");

    private Equation Equation => problem.Equation;

    private string Space => string.Join(", ", Equation.Region.Space.Select(coordinate => coordinate.Variable));

    public string Write()
    {
        List<string> body =
        [
            $"The problem ``{Escape.Latex(problem.Name)}'' is",
            Display([.. Short(Tidied(Operator())), $"= f({Space}, t)"]),
            $@"for ${Region()}$ and $0 < t \le {Print(Tidied(problem.FinalTime))}$, where $D_t$ is Caputo's derivative{(Equation.Memory is [] ? "" : " and $I$ the Riemann--Liouville integral")}.",
            "The initial value is",
            Definition($"u({Space}, 0)", Data.Initial.Key),
            .. problem.IsWave
                ? new[]
                {
                    "For an order over 1, the initial rate is",
                    Definition($"u_t({Space}, 0)", Data.InitialRate.Key),
                }
                : [],
            .. Equation.Sides.SelectMany(Condition),
        ];
        if (Equation.Exact is not null)
        {
            body.AddRange("The exact solution is", Definition($"u({Space}, t)", Data.Exact.Key));
        }

        body.AddRange("The source is", Definition($"f({Space}, t)", Data.Source.Key));
        if (_abbreviations.Parts.Count > 0)
        {
            body.Add("These formulas use the abbreviations");
            body.AddRange(
                _abbreviations.Parts.Select(part => Display([$"{Print(part.Name)} =", .. Terms(part.Formula)]))
            );
        }

        body.AddRange(Values());
        return $$"""
            % Written by `subdiffusion export`.
            \documentclass{article}
            \usepackage[T1]{fontenc}
            \usepackage{amsmath}
            \allowdisplaybreaks
            \begin{document}
            {{string.Join('\n', body)}}
            \end{document}

            """;
    }

    /// <summary>A member as it is printed.</summary>
    public Expr Tidied(Part part) => Tidied(part.Edge?.Restricted(part.Formula) ?? part.Formula);

    private static string Display(IEnumerable<string> pieces)
    {
        var text = new StringBuilder("\\begin{align*}\n  &");
        int width = 0;
        foreach (string piece in pieces)
        {
            bool wraps = width > LineWidth / 4 && width + Width(piece) > LineWidth;
            text.Append(wraps ? " \\\\\n  &\\qquad " : " ").Append(piece);
            width = (wraps ? 0 : width) + Width(piece);
        }

        return text.Append("\n\\end{align*}").ToString();
    }

    private Expr Tidied(Expr formula) => _tidy.Of(WrittenOut(formula));

    private Expr WrittenOut(Expr formula) =>
        Symbols.Rebuild(ClosedCaputo.WrittenOut(formula, problem.Arguments), (function, arguments) =>
            new Call(function, [.. arguments.Select(e => Constants.GetValueOrDefault(e, e))])
        );

    private string[] Short(Expr tidied) => [.. Terms(_abbreviations.Shorten(tidied))];

    private string Definition(string left, string key) => Display([$"{left} =", .. Short(Tidied(problem[key]))]);

    /// <summary>The left-hand side: the equation's own terms, applied to an unknown.</summary>
    private Expr Operator() => problem.Terms(U, Applied).Select(InDivergenceForm).Aggregate((sum, term) => sum + term);

    private Expr Applied(DerivativeTerm term) =>
        term.From is { } least
            ? new Call(OverOrders, least, term.Order, term.Weight * new Call(Caputo, Expr.S, U))
            : term.Weight
                * (
                    Equation.Memory.Contains(term)
                        ? new Call(Integral, -term.Order, U)
                        : new Call(Caputo, term.Order, U)
                );

    // The product rule would hide the form, and lose the condition at a jump of the diffusivity.
    private Expr InDivergenceForm(Expr term) =>
        (
            from along in Equation.Region.Space
            let flux = Equation.Flux(U, along)
            where Equation.Diffusivities.Any(along.Moves) && term == -flux.Derivative(along.Variable)
            select -new Call(Slope, along.Variable, flux)
        ).FirstOrDefault(term);

    private string Region() =>
        (problem.Domain.Length == 1 ? Space : $"({Space})")
        + @" \in "
        + string.Join(
            @" \times ",
            problem.Domain.Select(ends => $@"\left({Print(Tidied(ends[0]))}, {Print(Tidied(ends[1]))}\right)")
        );

    private string[] Condition(BoundSide side) =>
        side.Kind switch
        {
            SideKind.Periodic => side.Outward < 0 ? [$"The solution is periodic in ${side.Normal.Variable}$."] : [],
            _ =>
            [
                $"At ${side.Normal.Variable} = {Print(Tidied(problem.EdgeOf(side).Position))}$,",
                Display([.. Short(Tidied(Equation.Condition(side, U))), "=", .. Short(Tidied(problem[side.Name]))]),
            ],
        };

    private IEnumerable<string> Values()
    {
        string[] values =
        [
            .. from argument in problem.Arguments.All
            let all = argument.Values.Order().Select(value => Print(value)).ToArray()
            let symbol = Print(argument.Symbol)
            select all.Length switch
            {
                1 => $"${symbol} = {all[0]}$",
                <= MostListed => $@"${symbol} \in \{{{string.Join(", ", all)}\}}$",
                _ => $@"${all[0]} \le {symbol} \le {all[^1]}$",
            },
        ];
        yield return $"The values are {string.Join(",\n", values)}.";
        foreach ((Expr left, Expr right) in problem.Arguments.Conditions)
        {
            yield return $"The formulas hold for ${Print(left)} = {Print(right)}$.";
        }
    }
}
