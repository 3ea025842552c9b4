using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The schemes that a file defines and the programs that its command line names, as words of their axes.</summary>
internal sealed class OwnWords(ValueReader read, NamedSolver[] solvers)
{
    private readonly List<(WordAxis Axis, WordChoice Choice)> _known = [];

    public ILookup<WordAxis, Word> All => _known.ToLookup(one => one.Axis, one => one.Choice.Word);

    /// <summary>The solvers of a file that names none: every program, if there are any.</summary>
    public Choice[] DefaultSolvers(Place place) => [.. solvers.Select(solver => Solver(solver.Name, place)!)];

    /// <summary>A scheme that was defined earlier or a program, by its name; null if there is none.</summary>
    public WordChoice? Find(WordAxis axis, Node node) =>
        node switch
        {
            TextNode name when axis == Axes.Solver => Solver(name.Text, name.Place),
            TextNode name => Known(axis, name.Text) is { } known ? known with { Place = name.Place } : null,
            _ => null,
        };

    public IEnumerable<string> Names(WordAxis axis) =>
        axis == Axes.Solver ? solvers.Select(solver => solver.Name) : All[axis].Select(word => word.Name);

    /// <summary>Results tell schemes apart by name, so two different ones never share it.</summary>
    public WordChoice? Define(MapNode map)
    {
        if (new SchemeReader(read).Read(map) is not { } scheme)
        {
            return null;
        }

        WordChoice? earlier = Known(Axes.Scheme, scheme.Name);
        bool isBuiltIn = AxisReader
            .Spellings(Axes.Scheme)
            .Any(name => Vocabulary.Plain(name) == Vocabulary.Plain(scheme.Name));
        if (
            isBuiltIn
            || scheme.Name.Length > SweepReader.MaxLabel
            || (earlier is not null && Identity(earlier.Scheme!) != Identity(scheme))
        )
        {
            read.Faults.Add(
                map["name"]!.Place,
                $"{Faults.Quote(scheme.Name)} names another scheme already, or is longer than {SweepReader.MaxLabel} "
                    + "characters; choose another name"
            );
            return null;
        }

        return earlier ?? Add(Axes.Scheme, new(NewWord(Axes.Scheme, scheme.Name), map.Place) { Scheme = scheme });
    }

    private static (string, Formula?) Identity(OwnScheme scheme) =>
        (
            System.Text.Json.JsonSerializer.Serialize(scheme.Definition, SpecJson.Default.SchemeDefinition),
            scheme.Order?.Formula
        );

    private WordChoice? Solver(string name, Place place) =>
        solvers.FirstOrDefault(solver => solver.Name == name) is { } found
            ? Known(Axes.Solver, name)
                ?? Add(Axes.Solver, new(NewWord(Axes.Solver, name), place) { Digest = found.Digest })
            : null;

    private WordChoice? Known(WordAxis axis, string name) =>
        _known.Find(one => one.Axis == axis && one.Choice.Word.Name == name).Choice;

    private Word NewWord(WordAxis axis, string name) =>
        new(axis.Words.Count + _known.Count(one => one.Axis == axis), name, name);

    private WordChoice Add(WordAxis axis, WordChoice choice)
    {
        _known.Add((axis, choice));
        return choice;
    }
}
