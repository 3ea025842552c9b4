using System.Globalization;
using System.Text;
using Subdiffusion.Client.Commands;
using Subdiffusion.Client.Expansion;

namespace Subdiffusion.Tests.Export;

/// <summary>Runs exported problems in one real Python or Octave, and compares what they give with what is expected.</summary>
internal sealed class Interpreter(string language) : IDisposable
{
    public const string Python = "/usr/bin/python3";
    public const string Octave = "octave";

    private readonly Sandbox _box = new();
    private readonly StringBuilder _script = new();
    private readonly List<Action<string>> _checks = [];
    private int _files;
    private string _context = "";

    private bool IsPython => language == "python";

    public void Dispose() => _box.Dispose();

    /// <summary>Exports a sweep, whose `problem` the later calls use.</summary>
    public void Load(SweepPlan plan)
    {
        string folder = $"export{++_files}";
        Directory.CreateDirectory(_box.At(folder));
        _box.Write($"{folder}/problem.{(IsPython ? "py" : "m")}", ExportCommand.Export(plan, language));
        _script.AppendLine(
            IsPython
                ? $"from {folder}.problem import problem"
                : $"clear P problem; cd(fullfile(home_folder, '{folder}'));"
        );
        _context = plan.Definition.Source.Text;
    }

    public void Pose(params (string Name, double Value)[] arguments) => _script.AppendLine($"P = {Call(arguments)};");

    public void ExpectRefusal(string message, params (string Name, double Value)[] arguments)
    {
        _script.AppendLine(
            IsPython
                ? $"try: {Call(arguments)}; print('accepted')\nexcept (TypeError, ValueError) as e: print(e)"
                : $"try, {Call(arguments)}; disp('accepted'); catch e, disp(e.message); end"
        );
        _checks.Add(line => Assert.Contains(message, line));
    }

    /// <summary>A member, indexed from 0 as in Python, on columns of values. The gap is relative to the largest value, or to 0.01 where all are rounding.</summary>
    public void Expect(string member, double[] expected, params double[][] variables)
    {
        Assert.True(expected.All(double.IsFinite), $"{member} of\n{_context}");
        double largest = expected.Max(Math.Abs);
        Expect(member, expected, relative: 0, absolute: 1e-12 * Math.Max(largest, 1e-2), variables);
    }

    public void Expect(
        string member,
        double[] expected,
        double relative,
        double absolute,
        params double[][] variables
    ) =>
        Expect(
            member,
            variables is [] ? "" : $"({string.Join(", ", variables.Select(Array))})",
            expected,
            relative,
            absolute
        );

    /// <summary>A member on a column of places and a matrix of times.</summary>
    public void ExpectOnGrid(string member, double[] xs, double[] ts, Func<double, double, double> expected) =>
        Expect(
            member,
            IsPython
                ? $"({Array(xs)}[:, None], np.tile({Array(ts)}, ({xs.Length}, 1)))"
                : $"({Array(xs)}.', repmat({Array(ts)}, {xs.Length}, 1))",
            [.. xs.SelectMany(_ => ts, expected)],
            relative: 1e-12,
            absolute: 0
        );

    private void Expect(string member, string call, double[] expected, double relative, double absolute)
    {
        _script.AppendLine(
            IsPython ? $"show(P.{member}{call})" : $"fprintf('%.17g ', P.{FromOne(member)}{call}.'); fprintf('\\n');"
        );
        string what = $"{member}{call} of\n{_context}";
        _checks.Add(line =>
        {
            double[] actual = [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Parse)];
            Assert.True(actual.Length == expected.Length, $"{line} for {what}");
            for (int i = 0; i < actual.Length; i++)
            {
                Near.Equal(expected[i], actual[i], relative, absolute, $"element {i} of {what}");
            }
        });
    }

    public async Task RunAsync()
    {
        string start = IsPython
            ? "import numpy as np\ndef show(a): print(*('%.17g' % v for v in np.ravel(a)))\n"
            : "home_folder = pwd;\n";
        string script = _box.Write(IsPython ? "check.py" : "check.m", start + _script);
        Child child = IsPython
            ? _box.Start(Python, ["-X", "utf8", "-W", "error::RuntimeWarning", script])
            : _box.Start(Octave, ["--no-gui", "--no-window-system", "--norc", "--quiet", script]);
        Ended ended = (await child.EndAsync()).Expect(0);
        Assert.DoesNotContain("warning", ended.Error);
        string[] lines = ended.Output.TrimEnd('\n').Split('\n');
        Assert.Equal(_checks.Count, lines.Length);
        Assert.All(Enumerable.Range(0, lines.Length), i => _checks[i](lines[i]));
    }

    private static double Parse(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static string FromOne(string member) =>
        member.Split('[', ']') is [var list, var index, var rest]
        && int.Parse(index, CultureInfo.InvariantCulture) + 1 is var place
            ? list + (rest is "" ? $"{{{place}}}" : $"({place}){rest}")
            : member;

    private string Array(double[] values) =>
        values is [var only]
            ? Text(only)
            : $"{(IsPython ? "np.array" : "")}([{string.Join(", ", values.Select(Text))}])";

    private string Call((string Name, double Value)[] arguments) =>
        IsPython
            ? $"problem(**{{{string.Join(", ", arguments.Select(one => $"'{one.Name}': {Text(one.Value)}"))}}})"
            : $"problem(struct({string.Join(", ", arguments.Select(one => $"'{one.Name}', {Text(one.Value)}"))}))";
}
