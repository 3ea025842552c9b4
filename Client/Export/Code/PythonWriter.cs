using Subdiffusion.Client.Export.Symbolic;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Export.Code;

/// <summary>The problem as a Python module.</summary>
internal sealed class PythonWriter(SymbolicProblem problem) : CodeWriter(problem)
{
    public string Write()
    {
        string body = string.Join('\n', Body().Select(line => line is "" ? "" : $"    {line}"));

        // The title is not in the first two lines, where Python would read an encoding from a comment.
        return $"""
            # Written by `subdiffusion export`. Use it as P = problem(name=value, ...).
            #
            # {Title}

            from types import SimpleNamespace

            import numpy as np
            from scipy import special


            def problem(**given):
            {body}


            {string.Join("\n\n\n", Helpers.Python.For(body))}

            """;
    }

    protected override string Spell(string name) =>
        name switch
        {
            "*" or "/" => name,
            "^" => "**",
            "truth" => "np.float64",
            "Inf" or "NaN" => $"np.{name.ToLowerInvariant()}",
            "asin" or "acos" or "atan" or "asinh" or "acosh" or "atanh" => $"np.arc{name[1..]}",
            "min" or "max" => $"np.{name}imum",
            "round" => "round_away",
            "erf" or "erfc" or "erfcx" or "gamma" or "polygamma" => $"special.{name}",
            _ => Helpers.Python.Has(name) ? name : $"np.{name}",
        };

    private IEnumerable<string> Body() =>
        [
            .. Problem.Arguments.All.Select(one =>
                $"{one.Symbol.Text} = take(given, [{NamesOf(one)}]{DefaultOf(one)})"
            ),
            $"refuse_others(given, [{List(IdleNames)}])",
            .. Conditions,
            .. Problem
                .Members.SelectMany(Named)
                .SelectMany(row => row)
                .SelectMany(one => Definition(one.Name, one.Part)),
            "",
            "P = SimpleNamespace(T=T)",
            $"P.domain = np.array({Domain()}, dtype=float)",
            $"P.boundary = SimpleNamespace({List(Problem.Equation.Sides.Select(side => $"{side.Name}={KindOf(side)}"))})",
            .. Problem.Members.Select(member => $"P.{member.Key} = {Value(member)}"),
            "return P",
        ];

    private string Domain()
    {
        string[] extents = [.. Problem.Domain.Select(ends => $"[{List(ends.Select(Inline))}]")];
        return extents is [var interval] ? interval : $"[{List(extents)}]";
    }

    private IEnumerable<string> Definition(string name, Part part)
    {
        yield return "";
        yield return $"def {name}({List(part.Variables.Select(Inline))}):";
        foreach ((string? target, string[] terms) in Statements(part.Formula))
        {
            string start = target is null ? "    return " : $"    {target} = ";
            string[] lines =
                terms.Sum(term => term.Length) < 90 || terms.Length == 1
                    ? [start + string.Join(' ', terms)]
                    : [start + "(", .. terms.Select(term => $"        {term}"), "    )"];
            foreach (string line in lines)
            {
                yield return line;
            }
        }
    }

    private string Value(Member member) =>
        (member.Shape, Named(member)) switch
        {
            (DatumShape.TermList, var terms) =>
                $"[{List(terms.Select(term => $"SimpleNamespace({List(term.Select(one => $"{one.Part.Key}={Handle(one)}"))})"))}]",
            (_, []) => "None",
            (DatumShape.PerDirection, var rows) => $"[{List(rows[0].Select(Handle))}]",
            (_, var rows) => Handle(rows[0][0]),
        };

    private string Handle((string Name, Part Part) one) =>
        one.Part.Edge is var (variable, value, _)
            ? $"restricted({one.Name}, {Array.IndexOf(one.Part.Variables, variable)}, {Inline(value)})"
            : $"on_arrays({one.Name})";
}
