using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>All that an answer depends on, as one key of a <see cref="Memo{TKey, TValue}"/>.</summary>
internal sealed class Signature(object?[] parts) : IEquatable<Signature>
{
    private readonly int _hash = parts.Aggregate(0, HashCode.Combine);

    private object?[] Parts => parts;

    public bool Equals(Signature? other) => _hash == other?._hash && parts.SequenceEqual(other.Parts);

    public override bool Equals(object? obj) => Equals(obj as Signature);

    public override int GetHashCode() => _hash;
}
