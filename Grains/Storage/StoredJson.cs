using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Storage;

/// <summary>
/// The stored form of records. Member names are part of the store's format. A norm that a program did not report is
/// "NaN".
/// </summary>
[JsonSourceGenerationOptions(
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals
)]
[JsonSerializable(typeof(Outcome))]
[JsonSerializable(typeof(SweepRecord))]
[JsonSerializable(typeof(Dictionary<string, string[]>), TypeInfoPropertyName = "Setbacks")]
internal sealed partial class StoredJson : JsonSerializerContext
{
    /// <summary>Null if the value is damaged.</summary>
    public static T? Read<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(json, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
