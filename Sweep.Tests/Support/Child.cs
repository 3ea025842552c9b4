using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Subdiffusion.Tests.Support;

internal sealed record Ended(int Status, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Expect(0).Output)!;

    public Ended Expect(int status)
    {
        Assert.True(status == Status, $"exit status {Status}, not {status}:\n{Error}\n{Output}");
        Assert.DoesNotContain("   at ", Error);
        return this;
    }
}

/// <summary>A real process, started by a test and ended with it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process _process;
    private readonly Task<string> _output;

    public Child(
        string program,
        IEnumerable<string> arguments,
        string folder,
        IEnumerable<KeyValuePair<string, string>>? environment = null,
        string input = ""
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start
            .Environment.Keys.Where(name => name.StartsWith("SUBDIFFUSION_", StringComparison.Ordinal))
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        start.Environment["SUBDIFFUSION_STORE"] = Path.Combine(folder, "store");

        // A Debug build compiles all its code as it starts, and this makes that an eighth cheaper.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        foreach ((string name, string value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => Lines.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        _output = _process.StandardOutput.ReadToEndAsync();
        _process.StandardInput.Write(input);
        _process.StandardInput.Close();
    }

    public static string Client => Path.Combine(AppContext.BaseDirectory, "subdiffusion");

    public static string Silo => Path.Combine(AppContext.BaseDirectory, "subdiffusion-silo");

    /// <summary>Standard error so far.</summary>
    public ConcurrentQueue<string> Lines { get; } = [];

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public static async Task Until(Func<bool> condition, string what, double seconds = 90)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(20))
        {
            Assert.True(clock.Elapsed.TotalSeconds < seconds, $"not within {seconds} s: {what}");
        }
    }

    public async Task<Ended> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        return new(_process.ExitCode, (await _output).ReplaceLineEndings("\n"), string.Join('\n', Lines));
    }

    public void Signal(string name)
    {
        using Process kill = Process.Start("sh", ["-c", $"kill -{name} {Id}"]);
        kill.WaitForExit();
    }

    /// <summary>kill -9.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
