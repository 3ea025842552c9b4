namespace Subdiffusion.Grains.Programs;

/// <summary>A program gave no result for a point. The message goes on from "The program `NAME`".</summary>
internal sealed class ProgramException(string message) : Exception(message);
