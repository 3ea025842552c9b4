using System.Numerics;
using Subdiffusion.Solver.Formulas;
using static Subdiffusion.Client.Export.Symbolic.Symbols;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>Collects like terms and like factors, as one would by hand. That keeps the value, but not its rounding.</summary>
/// <param name="isPositive">Whether an exponent is known to be, so that 0 to that power is 0.</param>
internal sealed class Tidy(Func<Expr, bool> isPositive)
{
    // A longer sum is halved, so that no formula grows deep.
    private const int LongestChain = 64;
    private const int HighestPower = 12;

    private readonly Dictionary<Expr, Term[]> _terms = [];
    private readonly Dictionary<Expr, int> _serials = [];

    public static Expr Plain(Expr e) => new Tidy(_ => false).Of(e);

    public Expr Of(Expr e) => Sum(Terms(e));

    private static Term[] Constant(double value) => value == 0 ? [] : [new(value, 1, [])];

    private static Term[] Scaled(Term[] terms, double top, double bottom = 1) =>
        [.. terms.Select(term => new Term(term.Top * top, term.Bottom * bottom, term.Factors).Reduced())];

    private static Expr Sum(ReadOnlySpan<Term> terms)
    {
        if (terms.Length > LongestChain)
        {
            return new Call(Functions.Add, Sum(terms[..(terms.Length / 2)]), Sum(terms[(terms.Length / 2)..]));
        }

        Expr? sum = null;
        foreach (Term term in terms)
        {
            Expr size = Magnitude(term);
            sum = sum is null
                ? term.Top < 0
                    ? -size
                    : size
                : new Call(term.Top < 0 ? Functions.Subtract : Functions.Add, sum, size);
        }

        return sum ?? 0;
    }

    // A constant denominator goes under the constants alone, as in Γ(3)/Γ(3 − α) · t^(2−α).
    private static Expr Magnitude(Term term)
    {
        Expr bottom = Product(term.Bottom, term.Factors.Where(f => f.Power < 0));
        ILookup<bool, Factor> isAbove = term
            .Factors.Where(f => f.Power > 0)
            .ToLookup(f => IsConstant(f.Base) || !IsConstant(bottom));
        Expr top = Product(Math.Abs(term.Top), isAbove[true]);
        return Product(bottom.IsOne ? top : new Call(Functions.Divide, top, bottom), isAbove[false]);
    }

    private static Expr Product(Expr first, IEnumerable<Factor> factors) =>
        factors.Aggregate(first, (product, factor) => product * factor.Base.Pow(Math.Abs(factor.Power)));

    // The order in which factors are usually written.
    private static int Rank(Expr factor) =>
        factor switch
        {
            Name when IsConstant(factor) => 0,
            _ when IsConstant(factor) => 1,
            Name or Call { Function.Name: "^" } => 2,
            Call { Function.Name: "u" } => 5,
            _ => IsSum(factor) ? 3 : 4,
        };

    private Term[] Terms(Expr e)
    {
        if (!_terms.TryGetValue(e, out Term[]? terms))
        {
            terms =
                NumberIn(e) is { } value ? Constant(value)
                : e is Call call ? Terms(call)
                : Atom(e);
            _terms[e] = terms;
        }

        return terms;
    }

    private Term[] Terms(Call f) =>
        f.Function.Name switch
        {
            "-" when f.Function == Functions.Negate => Collected(Scaled(Terms(f[0]), -1)),
            "+" => Collected([.. Terms(f[0]), .. Terms(f[1])]),
            "-" => Collected([.. Terms(f[0]), .. Scaled(Terms(f[1]), -1)]),
            "*" => Times(Terms(f[0]), Terms(f[1])),
            "/" => Times(Terms(f[0]), Raised(Terms(f[1]), -1)),
            "^" when Of(f[1]) is Number { Value: var n } && double.IsInteger(n) && Math.Abs(n) <= HighestPower =>
                Raised(Terms(f[0]), (int)n),
            _ => Applied(new Call(f.Function, Array.ConvertAll(f.Arguments, Of))),
        };

    private Term[] Applied(Call f)
    {
        if (IsConstant(f) && !NamesIn(f).Any() && WholeValue(f) is { } whole)
        {
            return Constant(whole);
        }

        return (f.Function.Name, f.Arguments) switch
        {
            ("^", [{ IsOne: true }, _]) => Constant(1),
            ("^", [{ IsZero: true }, var exponent]) when isPositive(exponent) => [],
            ("if", [Number condition, var then, var otherwise]) => Terms(condition.IsZero ? otherwise : then),
            ("mittag_leffler", [_, var beta, { IsZero: true }]) => Raised(Terms(new Call(Functions.Gamma, beta)), -1),
            _ => Atom(f),
        };
    }

    private static double? WholeValue(Call f)
    {
        double value = Evaluate(f, _ => double.NaN);
        double whole = Math.Round(value);

        // A multiple of π is rounded, so its sine is not quite 0; nor is Γ(3) quite 2.
        double size = Math.Abs(Evaluate(f[0], _ => double.NaN));
        double rounding = f.Function.Name switch
        {
            "sin" or "cos" or "tan" when size is > 1 and < 1e6 => 1e-15 * size,
            "gamma" => 1e-14 * Math.Abs(value),
            _ => 0,
        };
        return Math.Abs(value - whole) <= rounding && Math.Abs(whole) < 1e6 ? whole : null;
    }

    private Term[] Atom(Expr e)
    {
        _serials.TryAdd(e, _serials.Count);
        return [new(1, 1, [new(e, _serials[e], 1)])];
    }

    private Term AsOne(Term[] terms) => terms is [var only] ? only : Atom(Sum(terms))[0];

    private Term[] Times(Term[] a, Term[] b)
    {
        if (a is [] || b is [])
        {
            return [];
        }

        // A number is multiplied into a constant sum, so that exponents such as 2(1 + α) − α collect.
        (Term[] first, Term[] second) = b is [{ Factors: [] }] ? (b, a) : (a, b);
        if (
            first is [{ Factors: [] } number]
            && (Math.Abs(number.Top) == number.Bottom || second.All(term => term.IsConstant))
        )
        {
            return Collected(Scaled(second, number.Top, number.Bottom));
        }

        (Term p, Term q) = (AsOne(a), AsOne(b));
        IEnumerable<Factor> factors =
            from factor in p.Factors.Concat(q.Factors)
            group factor by factor.Serial into alike
            let merged = alike.First() with
            {
                Power = alike.Sum(factor => factor.Power),
            }
            where merged.Power != 0
            orderby Rank(merged.Base), merged.Serial
            select merged;
        return [new Term(p.Top * q.Top, p.Bottom * q.Bottom, [.. factors]).Reduced()];
    }

    private Term[] Raised(Term[] terms, int n)
    {
        if (n is 0 or 1 || terms is [])
        {
            return n == 1 ? terms : Constant(Math.Pow(0, n));
        }

        Term term = AsOne(terms);
        (double top, double bottom) = n > 0 ? (term.Top, term.Bottom) : (term.Bottom, term.Top);
        Factor[] factors = [.. term.Factors.Select(factor => factor with { Power = factor.Power * n })];
        return [new Term(Math.Pow(top, Math.Abs(n)), Math.Pow(bottom, Math.Abs(n)), factors).Reduced()];
    }

    private static Term[] Collected(Term[] terms)
    {
        Term[] collected =
        [
            .. terms
                .GroupBy(term => term.Likeness)
                .Select(alike => alike.Aggregate((sum, term) => sum.Plus(term)))
                .Where(term => term.Top != 0),
        ];

        // One order for constants, so that Γ(σ + 1) cancels Γ(1 + σ).
        return collected.All(term => term.IsConstant)
            ? [.. collected.OrderBy(term => term.Top < 0).ThenBy(term => term.Likeness, StringComparer.Ordinal)]
            : collected;
    }

    private sealed record Factor(Expr Base, int Serial, int Power);

    /// <summary>Top/Bottom times whole powers of the factors.</summary>
    private sealed record Term(double Top, double Bottom, Factor[] Factors)
    {
        public bool IsConstant => Factors.All(factor => Symbols.IsConstant(factor.Base));

        /// <summary>The same for terms that differ only in their numbers.</summary>
        public string Likeness => string.Concat(Factors.Select(factor => (factor.Serial, factor.Power)));

        public Term Plus(Term like) =>
            new Term(Top * like.Bottom + like.Top * Bottom, Bottom * like.Bottom, Factors).Reduced();

        public Term Reduced()
        {
            bool isFraction = new[] { Top, Bottom }.All(n => double.IsInteger(n) && Math.Abs(n) < 1e15);
            double common = isFraction ? (double)BigInteger.GreatestCommonDivisor((long)Top, (long)Bottom) : Bottom;
            common = Math.CopySign(common, Bottom);
            return new(Top / common, Bottom / common, Factors);
        }
    }
}
