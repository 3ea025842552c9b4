using System.Text.Json.Nodes;

namespace Subdiffusion.Soak;

/// <summary>When solves were stored, and by whom, from the silos' logs.</summary>
internal sealed class Timeline
{
    private readonly List<DateTime> _stored = [];
    private readonly DateTime[] _lastStored = new DateTime[Rig.SiloCount];
    private readonly DateTime[] _lastStarted = new DateTime[Rig.SiloCount];

    /// <summary>False for a line that tells of no solve's start or end.</summary>
    public bool Hear(int silo, string line)
    {
        bool stored = line.Contains("\"Stored solve ", StringComparison.Ordinal);
        bool started = line.Contains("\"Started solve ", StringComparison.Ordinal);

        // A silo that is killed may leave half a line.
        if (!(stored || started) || !line.EndsWith("}}", StringComparison.Ordinal))
        {
            return false;
        }

        var time = (DateTime)JsonNode.Parse(line)!["Timestamp"]!;
        lock (_stored)
        {
            (stored ? _lastStored : _lastStarted)[silo] = time;
            if (stored)
            {
                _stored.Add(time);
            }
        }

        return true;
    }

    /// <summary>Whether every silo has both started and stored a solve since then.</summary>
    public bool AllWorkedSince(DateTime time)
    {
        lock (_stored)
        {
            return _lastStored.Concat(_lastStarted).All(last => last > time);
        }
    }

    /// <summary>The longest time from then until now in which no silo stored a solve.</summary>
    public TimeSpan LongestStall(DateTime since)
    {
        lock (_stored)
        {
            DateTime[] times = [since, .. _stored.Where(time => time > since).Order(), DateTime.UtcNow];
            return times.Zip(times.Skip(1), (earlier, later) => later - earlier).Max();
        }
    }
}
