using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>The stored form of records. Member names are part of the store's format.</summary>
[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Outcome))]
[JsonSerializable(typeof(SweepRecord))]
internal sealed partial class StoredJson : JsonSerializerContext
{
    public static T Read<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> type, string what)
    {
        try
        {
            return JsonSerializer.Deserialize(json, type) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw Damaged(what);
        }
    }

    public static StoreException Damaged(string what) =>
        new($"The store is damaged: {what} cannot be read. Use another store, or solve again with --fresh.")
        {
            IsDamage = true,
        };
}
