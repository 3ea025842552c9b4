namespace Subdiffusion.Grains.Work;

/// <summary>A command, an option or a sweep file is wrong. The message says where, why and how to mend it.</summary>
internal sealed class UsageException(string message) : Exception(message);
