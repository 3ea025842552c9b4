using Subdiffusion.Solver;
using static System.FormattableString;

namespace Subdiffusion.Grains.Work;

/// <summary>What the derivatives and memory terms of a solve may be.</summary>
internal static class TermLimits
{
    public static SpecFault? Fault(SolveSpec spec)
    {
        Problem problem = spec.Problem.Formulas;
        if (problem.Derivatives?.Count is 0 or > Limits.MaxDerivatives)
        {
            return new("derivatives", $"there must be from 1 to the limit of {Limits.MaxDerivatives} `derivatives`");
        }

        if (problem.Memory?.Count > Limits.MaxDerivatives)
        {
            return new("memory", $"there are more than the limit of {Limits.MaxDerivatives} terms of `memory`");
        }

        if (problem.Derivatives?.Select(OfDerivative).FirstOrDefault(cause => cause is not null) is { } ofDerivative)
        {
            return new("derivatives", ofDerivative);
        }

        if (
            problem
                .Memory?.Select(term => Outside("order", term.Order, 0, 2, "must be over 0 and at most 2"))
                .FirstOrDefault(cause => cause is not null) is
            { } ofMemory
        )
        {
            return new("memory", ofMemory);
        }

        return (spec.Diagnostics, problem) switch
        {
            (true, { Derivatives: not null }) => new(
                "derivatives",
                "`diagnostics` are for one derivative of order `alpha`; drop them, or `derivatives`"
            ),
            (true, { Memory: not null }) => new(
                "memory",
                "`diagnostics` are for one derivative alone; drop them, or `memory`"
            ),
            (true, _) when spec.Alpha >= 1 => new(
                "alpha",
                "`diagnostics` are for an order under 1; drop them, or lower `alpha`"
            ),
            _ => null,
        };

        string? OfDerivative(Derivative term)
        {
            const double Slack = 1e-15;
            if (term.From is { } from)
            {
                return Outside("order", from, -Slack, 1, "must be from 0 to 1 in a distributed term")
                    ?? Outside("order", term.Order, 0, 1 + Slack, "must be from 0 to 1 in a distributed term")
                    ?? (
                        spec.OverTime(Formula.ParseStandard($"{term.Order} - ({from})")).All(width => width > 0)
                            ? null
                            : $"`to`, which is `{term.Order}`, must be over `from`, which is `{from}`"
                    );
            }

            return (
                term.Order.Uses("t")
                    ? Outside("order", term.Order, -Slack, 1 + Slack, "must be from 0 to 1 if it varies in t")
                    : Outside("order", term.Order, -Slack, 2, "must be from 0 to 2")
            ) ?? Outside("weight", term.Weight ?? Formula.Of(1), 0, double.MaxValue, "must be finite and over 0");
        }

        string? Outside(string what, Formula formula, double over, double most, string rule) =>
            spec.OverTime(formula)
                .Where(value => !(value > over && value <= most))
                .Select(value => Invariant($"the {what} `{formula}` takes the value {value:G6}, but {rule}"))
                .FirstOrDefault();
    }
}
