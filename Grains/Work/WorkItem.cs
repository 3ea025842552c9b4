using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Subdiffusion.Grains.Work;

/// <summary>One solve as it travels: immutable and complete, so that a silo needs no file.</summary>
/// <param name="Id">The hash of <paramref name="Spec"/>. It keys the solve grain and the stored outcome.</param>
/// <param name="Spec">A <see cref="SolveSpec"/> as JSON.</param>
/// <param name="Seconds">The estimated time.</param>
/// <param name="Bytes">The estimated memory.</param>
/// <param name="IsPoint">False for a solve that only serves an estimate, and is not counted as progress.</param>
[GenerateSerializer, Immutable]
internal sealed record WorkItem(string Id, byte[] Spec, double Seconds, long Bytes, bool IsPoint)
{
    /// <summary>
    /// The steps of all solves of the sweep that may use this one's reduced basis, over its own; 0 if that is not known.
    /// </summary>
    [Id(0)]
    public int Sharers { get; init; }

    public static WorkItem Of(SolveSpec spec, bool isPoint = true)
    {
        byte[] json = JsonSerializer.SerializeToUtf8Bytes(spec, SpecJson.Default.SolveSpec);
        SolveCost cost = SolveCost.Of(spec);
        return new(IdOf(json), json, cost.Seconds, cost.Bytes, isPoint);
    }

    /// <summary>
    /// The digest of the program that solves it; null for our own solver. A million items are routed by this, so it is
    /// found without reading the whole spec. No text in a spec can look like it, since JSON escapes quotes.
    /// </summary>
    public string? ProgramDigest()
    {
        ReadOnlySpan<byte> before = "\"Program\":{\"Digest\":\""u8;
        int place = Spec.AsSpan().IndexOf(before);
        ReadOnlySpan<byte> rest = place < 0 ? [] : Spec.AsSpan(place + before.Length);
        return rest.IndexOf((byte)'"') is >= 0 and var end ? Encoding.UTF8.GetString(rest[..end]) : null;
    }

    /// <summary>Throws <see cref="JsonException"/> if the item holds no spec that this release can read.</summary>
    public SolveSpec ReadSpec() =>
        (JsonSerializer.Deserialize(Spec, SpecJson.Default.SolveSpec) ?? throw new JsonException()) with
        {
            Sharers = Sharers,
        };

    public static string IdOf(ReadOnlySpan<byte> spec) => Convert.ToHexStringLower(SHA256.HashData(spec), 0, 16);
}
