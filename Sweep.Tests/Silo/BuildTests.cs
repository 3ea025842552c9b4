using System.IO.Compression;
using System.Net;
using System.Text;

namespace Subdiffusion.Tests.Silo;

/// <summary>The build's own settings, tried with the real SDK.</summary>
public class BuildTests
{
    [Needs("dotnet")]
    public async Task An_advisory_is_a_warning_for_users_and_a_severe_one_fails_CI()
    {
        using var box = new Sandbox();
        string feed = $"http://127.0.0.1:{Cluster.FreePort()}/";
        using var server = new HttpListener { Prefixes = { feed } };
        server.Start();
        _ = ServeAdvisoriesAsync(server, feed);
        using (ZipArchive package = ZipFile.Open(box.At("old.1.0.0.nupkg"), ZipArchiveMode.Create))
        using (var manifest = new StreamWriter(package.CreateEntry("old.nuspec").Open()))
        {
            manifest.Write("<package><metadata><id>old</id><version>1.0.0</version></metadata></package>");
        }

        File.Copy(Repository.At("Directory.Build.props"), box.At("Directory.Build.props"));
        box.Write(
            "nuget.config",
            $"""
            <configuration>
              <packageSources><clear /><add key="here" value="." /></packageSources>
              <auditSources><clear /><add key="audit" value="{feed}index.json" allowInsecureConnections="true" /></auditSources>
            </configuration>
            """
        );
        box.Write(
            "use.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <ItemGroup><PackageReference Include="old" Version="1.0.0" /></ItemGroup>
            </Project>
            """
        );
        box.Environment["NUGET_PACKAGES"] = box.At("packages");
        box.Environment["NUGET_HTTP_CACHE_PATH"] = box.At("cache");

        string user = (await DotnetAsync(box, "restore")).Expect(0).Output;
        Assert.All(["NU1901", "NU1902", "NU1903", "NU1904"], code => Assert.Contains($"warning {code}", user));

        string check = File.ReadLines(Repository.At(".ci/run"))
            .Single(line => line.StartsWith("dotnet restore", StringComparison.Ordinal));
        string ci = (await DotnetAsync(box, check.Split(' ')[1..])).Expect(1).Output;
        Assert.All(["warning NU1901", "warning NU1902", "error NU1903", "error NU1904"], line =>
            Assert.Contains(line, ci)
        );
    }

    [Needs("dotnet")]
    public async Task The_tool_can_be_packed_for_several_platforms()
    {
        using var box = new Sandbox();

        // The step of a restore that chooses the packs to fetch. It fetches and writes nothing.
        Ended packs = await DotnetAsync(
            box,
            "msbuild",
            Repository.At("Client/Client.csproj"),
            "-p:_IsPacking=true",
            "-p:ToolPlatforms=linux-arm64 osx-arm64",
            "-t:ProcessFrameworkReferences",
            "-getItem:PackageDownload"
        );
        Assert.All(["linux-arm64", "osx-arm64"], platform =>
            Assert.Contains($"Host.{platform}", packs.Expect(0).Output)
        );
    }

    private static Task<Ended> DotnetAsync(Sandbox box, params string[] arguments) =>
        box.Start("dotnet", [.. arguments, "-nodeReuse:false"], new() { ["DOTNET_CLI_UI_LANGUAGE"] = "en" }).EndAsync();

    /// <summary>A NuGet source that has nothing but one advisory of each severity.</summary>
    private static async Task ServeAdvisoriesAsync(HttpListener server, string feed)
    {
        IEnumerable<string> advisories = Enumerable
            .Range(0, 4)
            .Select(severity =>
                $$"""{"url": "{{feed}}{{severity}}", "severity": {{severity}}, "versions": "[1.0.0]"}"""
            );
        while (server.IsListening)
        {
            HttpListenerContext call = await server.GetContextAsync();
            string answer = call.Request.RawUrl switch
            {
                "/index.json" =>
                    $$"""{"version": "3.0.0", "resources": [{"@id": "{{feed}}pages", "@type": "VulnerabilityInfo/6.7.0"}]}""",
                "/pages" => $$"""[{"@name": "base", "@id": "{{feed}}base", "@updated": "2026-01-01T00:00:00Z"}]""",
                _ => $$"""{"old": [{{string.Join(',', advisories)}}]}""",
            };
            call.Response.Close(Encoding.UTF8.GetBytes(answer), willBlock: true);
        }
    }
}
