using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Subdiffusion.Solver;

/// <summary>What a solve recorded on its way.</summary>
internal sealed record Simulation
{
    /// <summary>The most numbers that a solve may observe, and the most in its snapshots. A store takes them in one piece.</summary>
    public const int MostValues = 2_000_000;

    /// <summary>t_0 to t_N, if steps were chosen or anything was observed.</summary>
    [JsonConverter(typeof(PackedNumbers))]
    public double[]? Times { get; init; }

    /// <summary>In the order of the request.</summary>
    public Observed[] Quantities { get; init; } = [];

    public FieldLayout? Layout { get; init; }

    public FieldAtTime[] Fields { get; init; } = [];

    /// <summary>For adaptive steps, whether the tolerance is proved to bound the error in time.</summary>
    public bool? IsBound { get; init; }

    /// <summary>Each level takes a number for its time too.</summary>
    public static int MostLevels(int quantities) => MostValues / (Math.Max(1, quantities) + 1);

    public IEnumerable<Snapshot> Snapshots() =>
        Fields.Select(one => new Snapshot(one.Level, one.Time, Layout!.X, one.U)
        {
            Y = Layout.Y,
            Triangles = Layout.Triangles,
        });
}

/// <summary>One quantity at the levels 0 to N.</summary>
/// <param name="Values">One for each level.</param>
/// <param name="Scale">The size of its terms, and so of its rounding.</param>
/// <param name="Gap">Its distance from the reference's value, if it serves as a norm.</param>
/// <param name="Reference">The size of that value.</param>
internal sealed record Observed(
    [property: JsonConverter(typeof(PackedNumbers))] double[] Values,
    double Scale,
    OverTime? Gap = null,
    OverTime? Reference = null
);

/// <summary>The greatest over the levels 1 to N, and the last.</summary>
internal sealed record OverTime(double Worst, double Final);

/// <summary>The nodes of every snapshot of a solve, as <see cref="Snapshot"/> has them.</summary>
internal sealed record FieldLayout(
    [property: JsonConverter(typeof(PackedNumbers))] double[] X,
    [property: JsonConverter(typeof(PackedNumbers))] double[]? Y = null,
    int[]? Triangles = null
);

/// <summary>The whole solution at a time. <paramref name="Level"/> is the first at or after it.</summary>
internal sealed record FieldAtTime(int Level, double Time, [property: JsonConverter(typeof(PackedNumbers))] double[] U);

/// <summary>Stores numbers as their bytes in base 64, which takes half the room of their digits and a small part of the time.</summary>
internal sealed class PackedNumbers : JsonConverter<double[]>
{
    public override double[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.String
        && reader.TryGetBytesFromBase64(out byte[]? bytes)
        && bytes.Length % sizeof(double) == 0
            ? MemoryMarshal.Cast<byte, double>(bytes.AsSpan()).ToArray()
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, double[] value, JsonSerializerOptions options) =>
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(value.AsSpan()));
}
