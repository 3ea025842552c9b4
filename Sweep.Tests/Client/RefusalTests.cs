using System.Text.Json;
using Json.Schema;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

public class RefusalTests
{
    private const string Rest = "\nproblem: example1\nalpha: 0.5\nsigma: 0.5\nN: 8\n";

    private static readonly JsonSchema Schema = JsonSchema.FromText(
        File.ReadAllText(Repository.At("sweeps/sweep.schema.json"))
    );

    [Theory]
    [InlineData("gama: 2", "1:1", "did you mean `gamma`?")]
    [InlineData("gamma: 2*gama_opt", "1:10", "did you mean `gamma_opt`?")]
    [InlineData("scheme: fracn", "1:9", "did you mean `fraccn`?")]
    [InlineData("Alpha: 0.3", "3:1", "given twice, first on line 1")]
    [InlineData("parameters: {k: [1, 2]}", "1:14", "no formula uses the parameter `k`")]
    [InlineData("parameters: {pi: 3}", "1:14", "cannot name a parameter")]
    [InlineData("gamma: M\nM: gamma + 1", "1:8", "gamma → M → gamma")]
    [InlineData("gamma: []", "1:8", "is empty")]
    [InlineData("gamma:", "1:7", "has no value")]
    [InlineData("cases:\n\t- label: a", "2:1", "a tab is used as indentation")]
    [InlineData("alpha: 0,5", "1:9", "write `0.5`")]
    [InlineData("sigma: [0,5]", "1:9", "a point, not a comma")]
    [InlineData("gamma: {from: 1,5, to: 2, step: 1}", "1:16", "write `1.5`")]
    [InlineData("alpha: 0", "1:8", "over 0 and at most 2")]
    [InlineData("alpha: 2.1", "1:8", "over 0 and at most 2")]
    [InlineData("alpha: −0.5", "1:8", "alpha is -0.5")]
    [InlineData("alpha: NaN", "1:8", "not a finite number")]
    [InlineData("alpha: .nan", "1:8", "not a finite number")]
    [InlineData("alpha: 6*sigma", "1:8", "alpha is 3")]
    [InlineData("gamma: 0.5", "1:8", "at least 1")]
    [InlineData("N: 16 32", "1:7", "write a list as [1, 2]")]
    [InlineData("T: 2", "1:1", "belongs under `problem`")]
    [InlineData("N: 64.5", "1:4", "whole number")]
    [InlineData("N: {from: 10, to: 30, factor: 1.5}", "1:4", "N is 22.5")]
    [InlineData("N: {from: 1, to: 9, step: 0}", "1:27", "a step of 0")]
    [InlineData("N: {from: 1, to: 9}", "1:4", "exactly one of")]
    [InlineData("gamma: \"2x\"", "1:10", "write `2*x`")]
    [InlineData("gamma: 400", "1:8", "t₁ underflows")]
    [InlineData("gamma: 2000\nmesh: random", "1:8", "t₁ underflows")]
    [InlineData("T0: 2\nmesh: random", "1:5", "at most T")]
    [InlineData("problem: {domain: [1, 0]}", "1:20", "left end first")]
    [InlineData("problem: {domain: [0, 1], exact: T*X}", "1:34", "write `t` for the time")]
    [InlineData("problem: {domain: [0, 1], T: 2*T}\nT0: 0.1", "1:10", "T → T")]
    [InlineData("exclude: [{scheme: fraccn, parameters: {kk: 2}}]", "1:41", "`kk` is not a key")]
    [InlineData("N: [1,024]", "1:7", "thousands separator")]
    [InlineData("exclude: [{alpha: 0.5}]", "1:11", "leaves the sweep empty")]
    [InlineData("gamma: [1, 2", "1:8", "not valid YAML")]
    [InlineData("N: {from: 1, to: 1e8, step: 1}", "1:1", "limit of 1,000,000 points")]
    [InlineData("N: {from: 1, to: 2000, step: 1}\nM: {from: 2, to: 2*N, step: 1}", "1:1", "limit of 1,000,000 points")]
    [InlineData("N: 1e6\nhistory: direct", "1:4", "limit of 8 GB")]
    public void A_fault_is_told_with_its_place_and_mend(string lines, string place, string message)
    {
        string[] keys = [.. lines.Split('\n').Select(line => line.Split(':')[0] + ":")];
        string refusal = Refusal(
            lines
                + string.Join(
                    '\n',
                    Rest.Split('\n').Where(line => !keys.Any(key => line.StartsWith(key, StringComparison.Ordinal)))
                )
        );
        Assert.Contains(message, refusal);
        Assert.StartsWith($"test.yaml:{place}: ", refusal);
        Assert.DoesNotContain('\n', refusal);
    }

    [Fact]
    public void All_faults_are_told_at_once() =>
        Assert.Equal(
            ["1:1", "2:10", "3:14", "4:8", "5:9", "6:7", "7:14"],
            Refusal(
                    "gama: 1\nproblem: example3\nalpha: [0.5, 3]\ngamma: 999\nN: [64, 64.5]\nnorm: h2\nparameters: {k: 1}"
                )
                .Split('\n')
                .Select(line => string.Join(':', line.Split(':')[1..3]))
        );

    [Fact]
    public void Empty_and_outsized_files_are_refused_before_they_grow()
    {
        Assert.Contains("the file is empty", Refusal("# nothing\n"));
        Assert.Contains("needs `sigma`", Refusal("{problem: example1, alpha: 0.5, N: 8}"));
        Assert.Contains("`N` is required", Refusal("{problem: example1, alpha: 0.5, sigma: 1}"));
        Assert.Contains("nest deeper", Refusal("N: " + new string('[', 500_000)));
        Assert.Contains("nest deeper", Refusal(string.Concat(Enumerable.Repeat("- ", 100_000))));
        Assert.Contains("test.yaml:1:", Refusal("{N: 1" + string.Concat(Enumerable.Repeat(",1", 140_000)) + "}"));
        Assert.Contains(
            "aliases written out",
            Refusal(
                "a0: &a0 [1, 1]\n"
                    + string.Concat(Enumerable.Range(1, 60).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"))
            )
        );
        Assert.Contains(
            "limit of 2000 characters",
            Refusal("gamma: 1" + string.Concat(Enumerable.Repeat(" + 1", 600)) + Rest)
        );
    }

    [Fact]
    public void A_mangled_file_gives_a_plan_or_a_located_refusal()
    {
        string[] files = [.. Directory.GetFiles(Repository.At("sweeps"), "*.yaml").Order().Select(File.ReadAllText)];
        string[] insertions =
        [
            "",
            "[",
            "]",
            "{",
            "}",
            ",",
            ": ",
            "- ",
            "\n",
            "\t",
            "\"",
            "*",
            "&a ",
            "*a",
            "0",
            "-",
            "e9",
            "T",
            "N",
            "t",
            "(",
            "? ",
            "!!x ",
            "|",
            "%",
            "\0",
            "<<: ",
        ];
        var random = new Random(11);
        for (int i = 0; i < 1500; i++)
        {
            string text = files[i % files.Length];
            for (int edits = random.Next(1, 4), at; edits > 0; edits--)
            {
                at = random.Next(text.Length - 8);
                text =
                    text[..at]
                    + insertions[random.Next(insertions.Length)]
                    + text[(at + random.Next(2) * random.Next(8))..];
            }

            Exception? error = Record.Exception(() => Plan(text));
            Assert.True(
                error is null
                    || (error is UsageException && error.Message.StartsWith("test.yaml:", StringComparison.Ordinal)),
                $"{error}\n{text}"
            );
        }
    }

    [Fact]
    public void The_schema_in_the_repository_is_the_one_that_init_writes() =>
        Assert.Equal(SweepSchema.Text(), File.ReadAllText(Repository.At("sweeps/sweep.schema.json")));

    [Fact]
    public void The_schema_takes_every_sweep_file_here()
    {
        Assert.All(
            Directory
                .GetFiles(Repository.At("sweeps"), "*.yaml")
                .Concat(Directory.GetFiles(Repository.Reference(""), "*.yaml", SearchOption.AllDirectories)),
            file => Assert.True(Fits(File.ReadAllText(file)), file)
        );
    }

    [Theory]
    [InlineData(
        true,
        "scheme: [l1, fraccn, alikhanov, l2-1sigma]\nmesh: [graded, initially-graded, random, {map: s^2}]"
    )]
    [InlineData(
        true,
        "norm: energy\nmeasure: final\nrefine: M\nhistory: direct\ndiagnostics: true\nkeep: [errors, solution]\nseed: 3\nT0: 0.1\nexclude: [{gamma: 0}]"
    )]
    [InlineData(false, "gama: 2")]
    [InlineData(false, "gamma: 0.5")]
    [InlineData(false, "gamma: []")]
    [InlineData(false, "M: 64.5")]
    [InlineData(false, "M: {from: 2, to: 8}")]
    [InlineData(false, "M: {from: 2, to: 8, step: 1, factor: 2}")]
    [InlineData(false, "scheme: euler")]
    [InlineData(false, "norm: [h1, h2]")]
    [InlineData(false, "keep: all")]
    public void The_schema_and_the_parser_agree(bool valid, string lines) =>
        Assert.Equal((valid, valid), (Fits(lines + Rest), Record.Exception(() => Plan(lines + Rest)) is null));

    private static string Refusal(string text) => Assert.Throws<UsageException>(() => Plan(text)).Message;

    private static bool Fits(string yaml) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(Plain(YamlReader.Read(yaml, "", new())!))).IsValid;

    private static object Plain(Node node) =>
        node switch
        {
            MapNode map => map.Entries.ToDictionary(entry => entry.Key.Text, entry => Plain(entry.Value)),
            TextNode { Text: var text } => double.TryParse(text, out double number) ? number
            : bool.TryParse(text, out bool flag) ? flag
            : text,
            _ => node.AsList.Select(Plain).ToArray(),
        };
}
