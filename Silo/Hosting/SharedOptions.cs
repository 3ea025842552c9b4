using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Silo.Hosting;

/// <summary>
/// The options that the client and the silo have in common. Each falls back on an environment variable.
/// </summary>
internal static class SharedOptions
{
    public static readonly Option<string> Cluster = Create(
        "cluster",
        "CONNECTION",
        "The cluster's Redis, as HOST:PORT[,password=...]"
    );
    public static readonly Option<string> Jobs = Create(
        "jobs",
        "n",
        "Solves at a time on this machine; default its cores"
    );
    public static readonly Option<string> Certificate = Create(
        "tls-certificate",
        "FILE",
        "This program's certificate and key, in one PEM file"
    );
    public static readonly Option<string> Authority = Create(
        "tls-authority",
        "FILE",
        "The PEM certificate of the authority that signs the cluster's certificates"
    );

    public static Option<string> Create(string name, string value, string description) =>
        new($"--{name}") { HelpName = value, Description = $"{description} [{Variable(name)}]" };

    public static string? Text(this ParseResult command, Option<string> option) =>
        (command.GetValue(option) ?? Environment.GetEnvironmentVariable(Variable(option.Name))) is { Length: > 0 } text
            ? text
            : null;

    public static int? Integer(this ParseResult command, Option<string> option, int least, int most) =>
        command.Text(option) switch
        {
            null => null,
            var text
                when int.TryParse(text, CultureInfo.InvariantCulture, out int value)
                    && value >= least
                    && value <= most => value,
            var text => throw new UsageException(
                $"{option.Name} (or {Variable(option.Name)}) is `{text}`, "
                    + $"but must be a whole number from {least} to {most}."
            ),
        };

    public static int JobCount(this ParseResult command) =>
        command.Integer(Jobs, 1, SiloSettings.MaxJobs) ?? Environment.ProcessorCount;

    /// <summary>Null if no cluster is named.</summary>
    public static ClusterAccess? ClusterAccess(this ParseResult command) =>
        command.Text(Cluster) is { } connection
            ? new(connection, command.Text(Certificate), command.Text(Authority))
            : null;

    /// <summary>A mistyped option turns its value into an argument, which a message may then repeat.</summary>
    public static string WithoutPassword(string message) =>
        Regex.Replace(message, "(?i)password=[^,'` ]+", "password=…");

    /// <summary>Prints what is wrong with a command line, if anything is.</summary>
    public static bool IsRefused(this ParseResult command, string program)
    {
        foreach (System.CommandLine.Parsing.ParseError error in command.Errors)
        {
            string message = string.Concat(WithoutPassword(error.Message).Where(c => !char.IsControl(c)));
            Console.Error.WriteLine($"error: {message} See `{program} --help`.");
        }

        return command.Errors.Count > 0;
    }

    private static string Variable(string option) =>
        "SUBDIFFUSION_" + option.TrimStart('-').Replace('-', '_').ToUpperInvariant();
}
