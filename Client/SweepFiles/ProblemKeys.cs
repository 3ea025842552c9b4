using Subdiffusion.Solver.Problems;
using static Subdiffusion.Client.SweepFiles.Shapes;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>The keys of a user's own problem.</summary>
internal static class ProblemKeys
{
    public static readonly Key Name = Key.Formula("name", "How results name this problem.");

    public static readonly Key Domain = new(
        "domain",
        "[left, right]; [[left, right], [bottom, top]]; or triangles, listed or in a Gmsh file.",
        () => AnyOf(Pair(Formula()), Pair(Pair(Formula())), MeshReader.Shape())
    );

    public static readonly Key FinalTime = Key.Formula("T", "The final time; default 1.");

    public static readonly Key Boundary = new(
        "boundary",
        "One condition for every side, [left, right], or a mapping of sides to conditions; default dirichlet.",
        () =>
            AnyOf(
                Named("side"),
                Pair(Named("side")),
                Mapping(BoundaryReader.Sides).With("additionalProperties", Named("side"))
            )
    );

    public static readonly Key[] All = [Name, Domain, FinalTime, .. Data.All.Select(Of), Boundary];

    /// <summary>The keys of each term in a list.</summary>
    public static Key[] OfTerm(Datum datum) =>
        [.. datum.Parts.Select(part => Key.Formula(part.Key.Title, part.Key.Description))];

    private static Key Of(Datum datum) => new(datum.Key, datum.Description, () => datum.Shape switch
            {
                DatumShape.PerDirection => AnyOf(Formula(), List(Formula()).With("maxItems", 2)),
                DatumShape.Tensor => AnyOf(Formula(), Pair(Formula()), Pair(Pair(Formula()))),
                DatumShape.TermList => OneOrList(
                    AnyOf([
                        .. datum.Forms.Select(form =>
                            Mapping(OfTerm(datum).Where(key => form.Contains(key.Title))).Requiring(form[..^1])
                        ),
                    ])
                ),
                _ => Formula(),
            });
}
