using Orleans.Concurrency;

namespace Subdiffusion.Grains.Solving;

/// <summary>Hears how far the long solves have come. The sweep grain is the only one.</summary>
internal interface IProgressListener : IGrainWithIntegerKey
{
    /// <summary>A solve has done this share of its work. Nothing is lost if the call is.</summary>
    [OneWay]
    Task Advance(string solveId, double share);
}
