using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>A name that a formula needs a value for, and where it stands.</summary>
internal sealed record Need(Name Mention, Place Place)
{
    public string Name => Mention.Text;
}

/// <summary>A formula where it stands in the file.</summary>
/// <param name="Formula">The formula.</param>
/// <param name="Place">That of its first character.</param>
/// <param name="Typed">False for one that a default or a built-in problem stands for.</param>
internal sealed record Placed(Formula Formula, Place Place, bool Typed = true)
{
    public double? Constant { get; } = Formula.Names.Count == 0 ? Formula.Evaluate() : null;

    /// <summary>The names that it is a function of, such as x and t.</summary>
    public IReadOnlyList<string> Variables { get; init; } = [];

    /// <summary>Its other names, which axes must give values to.</summary>
    public IEnumerable<Need> Needs =>
        Formula.Names.Where(name => !Variables.Contains(name.Text)).Select(name => new Need(name, PlaceOf(name)));

    public static Placed Number(double value, Place place) => new(Formula.Of(value), place, Typed: false);

    public Place PlaceOf(Name name) => Place.Plus(Typed ? name.Offset : 0);
}

/// <summary>One item of an axis.</summary>
internal abstract record Choice(Place Place)
{
    public virtual IEnumerable<Need> Needs => [];
}

/// <summary><paramref name="Map"/> is the formula of a mesh that is given by one.</summary>
internal sealed record WordChoice(Word Word, Place Place, Placed? Map = null) : Choice(Place)
{
    /// <summary>A scheme that the file defines.</summary>
    public OwnScheme? Scheme { get; init; }

    /// <summary>That of a user's program.</summary>
    public string? Digest { get; init; }

    public override IEnumerable<Need> Needs =>
        new[] { Map, Scheme?.Order }.Concat(Scheme?.Formulas ?? []).SelectMany(formula => formula?.Needs ?? []);
}

/// <summary>A scheme as a sweep file defines it.</summary>
/// <param name="Name">As results call it.</param>
/// <param name="Definition">What goes into the solve's id.</param>
/// <param name="Formulas">Those of the definition, where they stand.</param>
/// <param name="Order">The best order that its author claims, a formula in <c>alpha</c>.</param>
internal sealed record OwnScheme(string Name, SchemeDefinition Definition, Placed[] Formulas, Placed? Order);

internal sealed record ValueChoice(Placed Value) : Choice(Value.Place)
{
    public override IEnumerable<Need> Needs => Value.Needs;
}

/// <summary><paramref name="Kind"/> is `step`, `factor` or `count`.</summary>
internal sealed record RangeChoice(Placed From, Placed To, string Kind, Placed By, Place Place) : Choice(Place)
{
    public override IEnumerable<Need> Needs => [.. From.Needs, .. To.Needs, .. By.Needs];
}

/// <summary>The two ends of a domain in one direction.</summary>
internal sealed record Extent(Placed Low, Placed High);

/// <param name="Name">As results call it.</param>
/// <param name="Domain">In x, and on a rectangle in y.</param>
/// <param name="FinalTime">T.</param>
/// <param name="Text">Its formulas and sides.</param>
/// <param name="Data">The same formulas, where they stand.</param>
/// <param name="Place">That of the problem.</param>
internal sealed record ProblemChoice(
    string Name,
    Extent[] Domain,
    Placed FinalTime,
    ProblemText Text,
    Placed[] Data,
    Place Place
) : Choice(Place)
{
    /// <summary>The orders of its `derivatives`, if it lists any.</summary>
    public Placed[] Orders { get; init; } = [];

    /// <summary>Where each of its keys stands.</summary>
    public Dictionary<string, Place> Places { get; init; } = [];

    public override IEnumerable<Need> Needs =>
        Data.Concat(Domain.SelectMany(extent => new[] { extent.Low, extent.High }))
            .Append(FinalTime)
            .SelectMany(formula => formula.Needs);
}

/// <summary>An axis with its values. One that is not <paramref name="Given"/> is a default.</summary>
internal sealed record Axis(AxisKind Kind, Choice[] Choices, Place Place, bool Given = true)
{
    public string Name => Kind.Name;

    /// <summary>Each name that a choice needs, at its first place.</summary>
    public Need[] Needs { get; } = [.. Choices.SelectMany(choice => choice.Needs).DistinctBy(need => need.Name)];

    public bool HasSeveral => Choices is not [not RangeChoice];
}
