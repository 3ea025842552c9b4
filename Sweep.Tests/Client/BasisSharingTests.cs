using System.IO.Compression;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Tests.Client;

/// <summary>How a solve learns how many others share its basis.</summary>
public class BasisSharingTests
{
    // Six points of 100 steps and six of 300. Of the axes, sigma is a factor in t, and k may shape the profile.
    [Theory]
    [InlineData("k*t^sigma*sin(x)", 24, 8)]
    [InlineData("t^sigma*sin(k*x)", 12, 4)]
    [InlineData("t*sin(k*x + sigma)", 4, 1)]
    public void Sharers_are_counted_by_their_steps(string exact, int ofShort, int ofLong)
    {
        SweepPlan plan = Samples.Plan(
            $"problem: {{domain: [0, 1], exact: {exact}}}\nparameters: {{k: [2, 3]}}\nalpha: 0.5\nsigma: [0.5, 1, 1.5]\nN: [100, 300]\nM: 1000"
        );
        plan.Work.RemoveAll(item => !item.IsPoint);
        BasisSharing.Count(plan);
        Assert.Equal(
            plan.Points.Select(point => (point.Item.Id, point.N == 100 ? ofShort : ofLong)),
            plan.Work.Select(item => (item.Id, item.ReadSpec().ToRequest().Sharers))
        );
    }

    [Fact]
    public void A_page_keeps_the_sharers_and_one_without_them_still_opens()
    {
        List<WorkItem> items = [new("a", [1], 1, 2, true) { Sharers = 7 }, new("b", [2], 3, 4, false) { Sharers = 9 }];
        byte[] page = PageTable.Pack(items);
        Assert.Equal([("a", 7), ("b", 9)], Unpacked(page));

        using var plain = new MemoryStream();
        using var earlier = new MemoryStream();
        using (var reader = new GZipStream(new MemoryStream(page), CompressionMode.Decompress))
        using (var writer = new GZipStream(earlier, CompressionLevel.Fastest))
        {
            reader.CopyTo(plain);
            writer.Write(plain.ToArray().AsSpan(..^(2 * sizeof(int))));
        }

        Assert.Equal([("a", 0), ("b", 0)], Unpacked(earlier.ToArray()));

        static IEnumerable<(string, int)> Unpacked(byte[] packed)
        {
            List<WorkItem> read = [];
            Assert.True(PageTable.TryUnpack(packed, read));
            return read.Select(item => (item.Id, item.Sharers));
        }
    }
}
