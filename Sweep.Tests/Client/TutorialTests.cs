using System.Text.RegularExpressions;

namespace Subdiffusion.Tests.Client;

/// <summary>The pages that a newcomer reads first.</summary>
public partial class TutorialTests
{
    [Needs(OwnPrograms.Python)]
    public async Task The_tutorials_commands_print_what_it_shows()
    {
        using var box = new Sandbox();
        box.Environment["PATH"] =
            $"{Path.GetDirectoryName(OwnPrograms.Python)}:{Environment.GetEnvironmentVariable("PATH")}";
        (string file, string output, int tables) = ("", "", 0);
        foreach (Match block in Block().Matches(File.ReadAllText(Repository.At("docs/tutorial.md"))))
        {
            string text = block.Groups["text"].Value;
            string[] lines = text.TrimEnd().Split('\n');
            switch (block.Groups["language"].Value)
            {
                case "yaml":
                    box.Write(lines[0][2..], text);
                    break;
                case "python":
                    file = box.Write(lines[0][2..], text);
                    break;
                case "diff":
                    box.Write(file, File.ReadAllText(box.At(file)).Replace(lines[0][1..], lines[1][1..]));
                    break;
                case "sh":
                    output = (await box.Run([.. Word().Matches(text).Skip(1).Select(word => word.Value.Trim('\''))]))
                        .Expect(0)
                        .Output;
                    break;
                default:
                    Assert.Contains(text, output);
                    tables++;
                    break;
            }
        }

        Assert.Equal(6, tables);
    }

    [Fact]
    public void The_gallery_has_every_example() =>
        Assert.All(Directory.GetFiles(Repository.At("sweeps"), "*.yaml"), file =>
            Assert.Contains($"(../sweeps/{Path.GetFileName(file)})", File.ReadAllText(Repository.At("docs/gallery.md")))
        );

    [Fact]
    public async Task Init_writes_an_examples_mesh_beside_it()
    {
        using var box = new Sandbox();
        (await box.Run("init", "study/plate.yaml")).Expect(0);
        (await box.Run("plan", "study/plate.yaml")).Expect(0);
    }

    [GeneratedRegex(@"```(?<language>\w+)\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Word();
}
