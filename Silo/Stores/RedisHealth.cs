using System.Globalization;
using StackExchange.Redis;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Silo.Stores;

/// <summary>What is amiss with a Redis that answers. Each member is a message, or null if all is well.</summary>
internal sealed record RedisHealth(string? Full, string? Evicting)
{
    // Its buffers come and go, so writes begin to fail a little below the limit.
    private const double FullShare = 0.97;

    public IEnumerable<string> Warnings => new[] { Full, Evicting }.OfType<string>();

    public static async Task<RedisHealth> OfAsync(RedisLink link)
    {
        Dictionary<string, string> memory = ((await AskAsync(link, "INFO", "memory"))?.ToString() ?? "")
            .Split("\r\n")
            .Select(line => line.Split(':', 2))
            .Where(parts => parts.Length == 2)
            .ToDictionary(parts => parts[0], parts => parts[1]);
        double limit = Number("maxmemory");
        double used = Number("used_memory") - Number("mem_not_counted_for_evict");
        string policy = memory.GetValueOrDefault("maxmemory_policy", "");

        // The volatile policies evict only keys that expire, and ours do not.
        bool evicts = policy.StartsWith("allkeys", StringComparison.Ordinal);
        string evicting =
            $"{link.Name} has maxmemory-policy {policy}, and will evict sweeps and finished solves when it is full. "
            + "Set the policy to noeviction.";
        bool full = limit > 0 && used >= FullShare * limit;
        return new(full ? RedisDiagnosis.Full(link.Name).Message : null, evicts ? evicting : null);

        double Number(string name) =>
            double.TryParse(memory.GetValueOrDefault(name), CultureInfo.InvariantCulture, out double value) ? value : 0;
    }

    /// <summary>Whether Redis syncs each write to disk before it answers; null if it does not say.</summary>
    public static async Task<bool?> IsDurableAsync(RedisLink link)
    {
        if ((await AskAsync(link, "CONFIG", "GET", "append*"))?.ToDictionary() is not { } settings)
        {
            return null;
        }

        return settings.GetValueOrDefault("appendonly")?.ToString() == "yes"
            && settings.GetValueOrDefault("appendfsync")?.ToString() == "always";
    }

    // A hosted Redis may forbid these commands.
    private static async Task<RedisResult?> AskAsync(RedisLink link, string command, params object[] arguments)
    {
        try
        {
            return await link.TryAsync(db => db.ExecuteAsync(command, arguments));
        }
        catch (Exception e) when (e is StoreException or RedisCommandException)
        {
            return null;
        }
    }
}
