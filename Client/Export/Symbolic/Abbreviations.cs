using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Export.Symbolic;

/// <summary>
/// Gives names to the long parts of formulas, so that each term fits on a line. Written out in full, a second
/// derivative grows as the cube of its formula.
/// </summary>
/// <param name="longest">The most numbers, names and operations in a term.</param>
/// <param name="nameOf">The name of the first, second, … part.</param>
internal sealed class Abbreviations(int longest, Func<int, string> nameOf)
{
    private const int MostTerms = 100;

    private readonly Dictionary<Expr, Name> _names = [];
    private readonly Dictionary<Expr, int> _sizes = [];
    private readonly List<(Name Name, Expr Formula)> _parts = [];

    /// <summary>Each after those that it uses.</summary>
    public IReadOnlyList<(Name Name, Expr Formula)> Parts => _parts;

    /// <summary>The terms of a sum, from the left.</summary>
    public static List<(bool IsSubtracted, Expr Term)> TermsOf(Expr e)
    {
        List<(bool, Expr)> terms = [];
        for (; Symbols.IsSum(e); e = ((Call)e)[0])
        {
            terms.Insert(0, (((Call)e).Function == Functions.Subtract, ((Call)e)[1]));
        }

        return [(false, e), .. terms];
    }

    public Expr Shorten(Expr formula) => Symbols.Rebuild(formula, Shorten);

    private Call Shorten(Function function, Expr[] arguments)
    {
        var call = new Call(function, arguments);
        if (Symbols.IsSum(call))
        {
            // A sum can run on over many lines, but not a sum within it.
            arguments[0] = TermsOf(arguments[0]).Count < MostTerms ? arguments[0] : Named(arguments[0]);
            arguments[1] = SizeOf(arguments[1]) <= longest ? arguments[1] : Named(arguments[1]);
        }

        while (!Symbols.IsSum(call) && 1 + arguments.Sum(SizeOf) > longest)
        {
            int largest = Array.IndexOf(arguments, arguments.MaxBy(SizeOf));
            arguments[largest] = Named(arguments[largest]);
        }

        call = new(function, arguments);
        _sizes[call] = 1 + arguments.Sum(SizeOf);
        return call;
    }

    private int SizeOf(Expr e) => _sizes.GetValueOrDefault(e, 1);

    private Name Named(Expr part)
    {
        if (!_names.TryGetValue(part, out Name? name))
        {
            name = _names[part] = new(nameOf(_parts.Count + 1));
            _parts.Add((name, part));
        }

        return name;
    }
}
