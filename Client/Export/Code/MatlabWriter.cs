using Subdiffusion.Client.Export.Symbolic;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Export.Code;

/// <summary>The problem as a function file for MATLAB and Octave.</summary>
internal sealed class MatlabWriter(SymbolicProblem problem) : CodeWriter(problem)
{
    private static readonly Function RealOrNaN = Symbols.Notation("real_or_nan", 1);
    private static readonly Function NthRoot = Symbols.Notation("nthroot", 2);

    public string Write()
    {
        string body = string.Join('\n', Body().Select(line => line is "" ? "" : $"  {line}"));
        return $"""
            function P = problem(given)
              % Written by `subdiffusion export`. Save it as problem.m, and use it as P = problem(struct('name', value, ...)).
              %
              % {Title}

              if nargin == 0
                given = struct();
              end
            {body}
            end

            {string.Join("\n\n", Helpers.Matlab.For(body))}

            """;
    }

    protected override string Spell(string name) =>
        name switch
        {
            "*" or "/" or "^" => $".{name}",
            "truth" => "double",
            "e" => "exp(1)",
            _ => name,
        };

    // Some functions stop at a complex argument, which the branch of an `if` that is not taken may well have.
    protected override Expr Prepared(Expr formula) => Symbols.Rebuild(formula, (function, arguments) =>
        {
            if (function.Name is "gamma" or "polygamma" or "erf" or "erfc" or "erfcx" or "erfcx_derivative" or "cbrt")
            {
                arguments = [.. arguments.Select(z => Switches.MayBeUndefined(z) ? new Call(RealOrNaN, z) : z)];
            }

            return function.Name == "cbrt" ? new Call(NthRoot, arguments[0], 3) : new Call(function, arguments);
        });

    private IEnumerable<string> Body() =>
        [
            .. Problem.Arguments.All.Select(one =>
                $"[{one.Symbol.Text}, given] = take(given, {{{NamesOf(one)}}}{DefaultOf(one)});"
            ),
            $"refuse_others(given, {{{List(IdleNames)}}});",
            .. Conditions.Select(condition => $"{condition};"),
            "",
            "P.T = T;",
            $"P.domain = [{string.Join("; ", Problem.Domain.Select(ends => List(ends.Select(Inline))))}];",
            $"P.boundary = struct({List(Problem.Equation.Sides.Select(side => $"{Quoted(side.Name)}, {KindOf(side)}"))});",
            .. Problem.Members.Select(member => $"P.{member.Key} = {Value(member)};"),
            .. Problem
                .Members.SelectMany(Named)
                .SelectMany(row => row)
                .SelectMany(one => Definition(one.Name, one.Part)),
        ];

    private IEnumerable<string> Definition(string name, Part part) =>
        [
            "",
            $"function result = {name}({List(part.Variables.Select(Inline))})",
            .. from statement in Statements(part.Formula)
            let joint = statement.Terms.Sum(term => term.Length) < 90 ? " " : " ...\n      "
            select $"  {statement.Name ?? "result"} = {string.Join(joint, statement.Terms)};",
            "end",
        ];

    private string Value(Member member) =>
        (member.Shape, Named(member)) switch
        {
            (_, []) => "[]",
            (DatumShape.TermList, var terms) =>
                $"[{List(terms.Select(term => $"struct({List(term.Select(one => $"{Quoted(one.Part.Key!)}, {Handle(one)}"))})"))}]",
            (DatumShape.PerDirection, var rows) => $"{{{List(rows[0].Select(Handle))}}}",
            (_, var rows) => Handle(rows[0][0]),
        };

    private string Handle((string Name, Part Part) one) =>
        one.Part is { Edge: var (variable, value, _), Variables: var variables }
            ? $"restricted(@{one.Name}, {Array.IndexOf(variables, variable) + 1}, {Inline(value)}, {variables.Length})"
            : $"on_arrays(@{one.Name})";
}
