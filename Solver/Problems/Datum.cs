using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>One formula of a datum.</summary>
/// <param name="Name">What messages call it, such as "the source".</param>
/// <param name="StoredName">Its member in the JSON of a work item.</param>
/// <param name="Variables">What it may depend on.</param>
internal sealed record DatumPart(string Name, string StoredName, Variables Variables)
{
    /// <summary>Its key within a term of a list, with that key's description.</summary>
    public (string Title, string Description) Key { get; init; }
}

/// <summary>A key of a problem. <see cref="Data"/> lists them.</summary>
/// <param name="Key">As a sweep file spells it.</param>
/// <param name="Description">For the JSON Schema, with the default.</param>
/// <param name="Parts">One formula, one for each direction, or those of each term of a list.</param>
/// <param name="Get">Its formulas in a problem: one row of parts, or a row for each term.</param>
/// <param name="Set">The problem with these formulas.</param>
internal sealed record Datum(
    string Key,
    string Description,
    DatumPart[] Parts,
    Func<Problem, Formula?[][]> Get,
    Func<Problem, Formula?[][], Problem> Set
)
{
    public DatumShape Shape { get; init; }

    /// <summary>For a list, the sets of keys that a term may have. The last of each set is optional.</summary>
    public string[][] Forms { get; init; } = [];

    /// <summary>A value to show whoever got its shape wrong.</summary>
    public string? Example { get; init; }

    /// <summary>Whether it mostly varies in t, so that a <c>T</c> with no <c>t</c> is likely a slip.</summary>
    public bool Evolves { get; init; }

    /// <summary>Whether a plain 0 is stored as if the datum were left out.</summary>
    public bool DropsZero { get; init; }

    /// <summary>Every formula that the problem gives for it.</summary>
    public IEnumerable<(DatumPart Part, Formula Formula)> In(Problem problem) =>
        from row in Get(problem)
        from pair in Parts.Zip(row)
        where pair.Second is not null
        select (pair.First, pair.Second);

    // Each exists once, and every solve looks them up dozens of times.
    public bool Equals(Datum? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);
}

internal enum DatumShape
{
    Scalar,
    PerDirection,

    /// <summary>One formula, one for each direction, or a symmetric matrix. The parts are xx, yy and xy.</summary>
    Tensor,
    TermList,
}
