using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.SweepFiles;

internal enum Norm
{
    H1,
    Energy,
    L2,
    Max,
}

/// <summary>A formula where it stands in the file. One that is not <paramref name="Typed"/> there belongs to a built-in problem.</summary>
internal sealed record Placed(Formula Formula, Place Place, bool Typed = true)
{
    public double? Constant { get; } = Formula.Names.Count == 0 ? Formula.Evaluate() : null;

    public Place PlaceOf(Name name) => Place.Plus(Typed ? name.Offset : 0);
}

/// <summary>One item of an axis.</summary>
internal abstract record Choice(Place Place)
{
    /// <summary>The names of other axes that it needs.</summary>
    public virtual IEnumerable<(string Name, Place Place)> Needs => [];

    protected static IEnumerable<(string, Place)> NamesIn(IEnumerable<Placed> formulas, params string[] own) =>
        formulas.SelectMany(f =>
            f.Formula.Names.Where(name => !own.Contains(name.Text)).Select(name => (name.Text, f.PlaceOf(name)))
        );
}

internal sealed record SchemeChoice(Scheme Scheme, Place Place) : Choice(Place);

internal sealed record MeshChoice(MeshKind Kind, Placed? Map, Place Place) : Choice(Place)
{
    public override IEnumerable<(string Name, Place Place)> Needs => NamesIn(Map is null ? [] : [Map], "s");
}

/// <summary><paramref name="Data"/> are the formulas in x and t, which <paramref name="Text"/> spells out.</summary>
internal sealed record ProblemChoice(
    string Name,
    Placed Left,
    Placed Right,
    Placed FinalTime,
    ProblemText Text,
    Placed[] Data,
    Place Place
) : Choice(Place)
{
    public override IEnumerable<(string Name, Place Place)> Needs =>
        NamesIn(Data, "x", "t").Concat(NamesIn([Left, Right, FinalTime]));
}

internal sealed record ValueChoice(Placed Value) : Choice(Value.Place)
{
    public override IEnumerable<(string Name, Place Place)> Needs => NamesIn([Value]);
}

/// <summary><paramref name="Kind"/> is `step`, `factor` or `count`.</summary>
internal sealed record RangeChoice(Placed From, Placed To, string Kind, Placed By, Place Place) : Choice(Place)
{
    public override IEnumerable<(string Name, Place Place)> Needs => NamesIn([From, To, By]);
}

/// <summary><paramref name="Title"/> is the name as it is shown. An axis that is not <paramref name="Given"/> is a default, or stands in for a faulty one.</summary>
internal sealed record Axis(string Title, Choice[] Choices, Place Place, bool Given = true)
{
    public string Name { get; } = Spelling.Fold(Title);

    /// <summary>Each name that a choice needs, at its first place.</summary>
    public (string Name, Place Place)[] Needs { get; } =
    [.. Choices.SelectMany(choice => choice.Needs).DistinctBy(need => need.Name)];

    public bool HasSeveral => Choices is not [not RangeChoice];
}

/// <summary>A case with the file's axes and the overrides merged in; or an exclusion, with only its own.</summary>
internal sealed record Case(string? Label, Dictionary<string, Axis> Axes, Place Place);

/// <summary>A sweep file, read but not yet expanded.</summary>
internal sealed record SweepDefinition(SweepSource Source, Place Place)
{
    public static readonly string[] AxisTitles =
    [
        "problem",
        "scheme",
        "mesh",
        "alpha",
        "sigma",
        "gamma",
        "T0",
        "seed",
        "M",
        "N",
    ];

    public static readonly string[] Settings =
    [
        "name",
        "parameters",
        "cases",
        "exclude",
        "norm",
        "measure",
        "refine",
        "history",
        "diagnostics",
        "keep",
    ];

    /// <summary>The user's own axes, as they are spelt where first declared.</summary>
    public required TextNode[] Parameters { get; init; }

    public required Case[] Cases { get; init; }

    public required Case[] Exclusions { get; init; }

    public Norm Norm { get; init; }

    public bool AtFinalTime { get; init; }

    /// <summary>`n` or `m`; null where it is left to the axes.</summary>
    public string? Refine { get; init; }

    public HistoryMethod History { get; init; }

    public bool Diagnostics { get; init; }

    public bool KeepErrors { get; init; }

    public bool KeepSolution { get; init; }
}
