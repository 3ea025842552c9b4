using System.Text.Json.Serialization;

namespace Subdiffusion.Grains.Work;

/// <summary>
/// The JSON of a spec, which is hashed into its id. A member that this release does not know is an error,
/// since leaving it out would solve another problem under that id.
/// </summary>
[JsonSourceGenerationOptions(
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow
)]
[JsonSerializable(typeof(SolveSpec))]
internal sealed partial class SpecJson : JsonSerializerContext;
