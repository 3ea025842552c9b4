namespace Subdiffusion.Tests.Silo;

/// <summary>Every certificate here is made by the commands of the manual.</summary>
public class SecurityTests
{
    private const string Secret = "correct-horse-battery";

    private static readonly string[] Ours = ["--tls-certificate", "ours/member.pem", "--tls-authority", "ours/ca.pem"];
    private static readonly string[] Forged =
    [
        "--tls-certificate",
        "theirs/member.pem",
        "--tls-authority",
        "ours/ca.pem",
    ];

    private static string Recipe =>
        Repository.Blocks("docs/cluster.md", "sh").Single(block => block.Contains("openssl req"));

    /// <summary>These options are in the usage texts of LibreSSL, which is the `openssl` of macOS.</summary>
    [Fact]
    public void The_manuals_certificate_commands_keep_to_what_LibreSSL_has()
    {
        Dictionary<string, string> known = new()
        {
            ["ecparam"] = "-genkey -name -noout -out",
            ["req"] = "-config -days -extensions -in -key -keyout -new -newkey -nodes -out -sha256 -subj -x509",
            ["x509"] = "-CA -CAcreateserial -CAkey -days -extfile -in -out -req -set_serial -sha256 -signkey",
        };
        string[][] commands =
        [
            .. Recipe
                .Replace("\\\n", "")
                .Split('\n')
                .Select(line => line.Split(' '))
                .Where(words => words[0] == "openssl"),
        ];
        Assert.NotEmpty(commands);
        Assert.All(commands, words =>
            Assert.Empty(words.Where(word => word.StartsWith('-')).Except(known[words[1]].Split(' ')))
        );
    }

    [Needs("zsh")]
    public async Task The_manuals_certificate_commands_work_in_zsh_too()
    {
        using var box = new Sandbox();
        await IssueAsync(box, "zsh", "ours");
        (await box.Start("openssl", ["verify", "-CAfile", "ours/ca.pem", "ours/member.pem"]).EndAsync()).Expect(0);
    }

    [Needs("redis-server")]
    public async Task A_secured_cluster_serves_only_its_own_and_tells_no_secret()
    {
        using var cluster = new Cluster();
        await cluster.StartRedisAsync("--requirepass", Secret);
        Assert.Contains("refused the password", (await cluster.Run("status")).Expect(3).Error);
        Ended wrong = await cluster.Run("status", "--cluster", $"127.0.0.1:{cluster.Port},password=wrong");
        Assert.Contains("refused the password", wrong.Expect(3).Error);
        cluster.Environment["SUBDIFFUSION_CLUSTER"] += $",password={Secret}";
        await Task.WhenAll(IssueAsync(cluster, "sh", "ours"), IssueAsync(cluster, "sh", "theirs"));
        Child[] silos = await cluster.StartSilosAsync(2, ["--jobs", "1", .. Ours]);

        // Frozen, the silos show no sign of life in Redis, just as after it has been away.
        Signal(silos, "STOP");
        Ended plain = await cluster.StartSilo([]).EndAsync();
        Signal(silos, "CONT");
        Assert.Contains("uses TLS, and this one does not", plain.Expect(3).Error);
        Task<Ended[]> refusals = Task.WhenAll(
            cluster.Run("submit", "s.yaml", "--verbose"),
            cluster.Run(["submit", "s.yaml", .. Forged])
        );
        Assert.Contains("from another TLS authority", (await cluster.StartSilo(Forged).EndAsync()).Expect(3).Error);

        Ended run = await cluster.Run(["run", "s.yaml", "--out", "out", "--verbose", .. Ours]);
        await cluster.AssertWholeAsync("out");
        Assert.Equal(2, cluster.Column("out/results.parquet", "silo").Distinct().Count());
        Ended[] strangers = await refusals;
        Assert.All(strangers, stranger => Assert.Equal((3, ""), (stranger.Status, stranger.Output)));
        Assert.Single((await cluster.StatusAsync(Ours))["sweeps"]!.AsArray());

        Ended mistyped = (await cluster.Run("status", "x", "--clster", $"localhost,password={Secret}")).Expect(2);
        Ended[] commands = [.. strangers, run, mistyped, plain];
        IEnumerable<string> told = commands
            .Select(ended => ended.Output + ended.Error)
            .Concat(silos.SelectMany(silo => silo.Lines))
            .Concat(Directory.GetFiles(cluster.At("out")).Select(File.ReadAllText));
        Assert.All(told, text => Assert.DoesNotContain(Secret, text));

        static void Signal(Child[] silos, string name)
        {
            foreach (Child silo in silos)
            {
                silo.Signal(name);
            }
        }
    }

    [Needs("redis-server")]
    public async Task Redis_over_TLS_takes_the_clusters_certificates_and_each_failure_is_named()
    {
        using var cluster = new Cluster();
        await Task.WhenAll(IssueAsync(cluster, "sh", "ours"), IssueAsync(cluster, "sh", "theirs"));
        int port = Cluster.FreePort();
        string[] files = ["--tls-cert-file", "ours/member.crt", "--tls-key-file", "ours/member.key"];
        await cluster.StartRedisAsync([
            "--tls-port",
            $"{port}",
            "--tls-ca-cert-file",
            "ours/ca.pem",
            "--requirepass",
            Secret,
            .. files,
        ]);
        string secure = $"127.0.0.1:{port},ssl=true,password={Secret}";
        (string Connection, string[] Options, string Message)[] failures =
        [
            (secure, [], "its certificate is not trusted"),
            (secure + ",sslHost=elsewhere", Ours, "its certificate is not trusted"),
            (secure, ["--tls-authority", "ours/ca.pem"], "it wants a client certificate"),
            (secure, Forged, "it wants a client certificate"),
            (secure + "x", Ours, "refused the password"),
            (secure.Replace(",ssl=true", ""), [], "add `,ssl=true`"),
            ($"127.0.0.1:{cluster.Port},ssl=true", Ours, "does not speak TLS"),
        ];
        await Task.WhenAll(
            failures.Select(async failure =>
            {
                Ended ended = await cluster.Run(["status", "--cluster", failure.Connection, .. failure.Options]);
                Assert.Contains(failure.Message, ended.Expect(3).Error);
            })
        );

        cluster.Environment["SUBDIFFUSION_CLUSTER"] = secure;
        await cluster.StartSilosAsync(1, Ours);
        (await cluster.Run(["run", "tiny.yaml", .. Ours])).Expect(0);
    }

    /// <summary>Every authority bears one name, so only their keys tell them apart.</summary>
    private static async Task IssueAsync(Sandbox box, string shell, string folder)
    {
        (await box.Start(shell, ["-ec", $"mkdir {folder}; cd {folder}\n{Recipe}"]).EndAsync()).Expect(0);
    }
}
