using Xunit.Abstractions;

// The cluster tests mostly wait, so more of them run at once than there are cores.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
[assembly: TestCollectionOrderer("Subdiffusion.Tests.Support.ClusterTestsFirst", "Sweep.Tests")]

namespace Subdiffusion.Tests.Support;

/// <summary>Starts the long tests first, so that the short ones fill the cores while the last of those waits.</summary>
public class ClusterTestsFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections
            .OrderByDescending(collection => collection.DisplayName.Contains(".Silo."))
            .ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);
}
