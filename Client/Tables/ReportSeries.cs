using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Tables;

/// <summary>A point as reports see it.</summary>
/// <param name="Index">Its row in the results.</param>
/// <param name="Size">Its value of the refined axis, or the reciprocal of a step: it grows with refinement.</param>
internal sealed record ReportRow(int Index, double Size)
{
    /// <summary>The size as it is printed, such as 1/32 for a step.</summary>
    public required string SizeText { get; init; }

    /// <summary>N, where the solve chose it. Orders are then taken against it.</summary>
    public int? ChosenSteps { get; init; }

    public required string SolveId { get; init; }

    public required string Status { get; init; }

    public string? Message { get; init; }

    public double? Error { get; init; }

    /// <summary>The time that its method took.</summary>
    public double? Seconds { get; init; }

    public bool SpaceLimited { get; init; }

    /// <summary>The row of the results whose orders are printed beside this one, if any.</summary>
    public int? OrdersFrom { get; init; }
}

/// <summary>A series as reports see it. Its rows are in order of size.</summary>
internal sealed record ReportSeries(string? Label, Setting[] Settings, string Refined, ReportRow[] Rows)
{
    public double? Observed { get; init; }

    public double? Predicted { get; init; }

    public double? SpatialError { get; init; }

    public int? AdvisedM { get; init; }

    public required string Verdict { get; init; }

    public string? Cause { get; init; }

    public string? Advice { get; init; }

    /// <summary>As in the column `error_kind`.</summary>
    public string? ErrorKind { get; init; }

    /// <summary>Whether its points choose their own steps.</summary>
    public bool IsAdaptive => this[Axes.Mesh.Column]?.Text == MeshList.Of(MeshKind.Adaptive).Name;

    /// <summary>Whether its error should fall like e^(−cM), and not like a power.</summary>
    public bool IsExponential =>
        Refined == Axes.M.Column
        && SpaceList.All.Any(space => space.IsSpectral && space.Name == this[Axes.Space.Column]?.Text);

    /// <summary>Such as "untrusted, cause inconsistent-data".</summary>
    public string VerdictAndCause =>
        Cause is null || Verdict.StartsWith(Cause, StringComparison.Ordinal) ? Verdict : $"{Verdict}, cause {Cause}";

    public Setting? this[string axis]
    {
        get
        {
            // Asked for every series and axis of a sweep, so it allocates nothing.
            foreach (Setting setting in Settings)
            {
                if (setting.Axis == axis)
                {
                    return setting;
                }
            }

            return null;
        }
    }

    /// <summary>Its settings on these axes.</summary>
    public string On(IEnumerable<string> axes) => Setting.Join(Settings.Where(setting => axes.Contains(setting.Axis)));

    /// <summary>Its settings on all other axes.</summary>
    public string Besides(IEnumerable<string> axes) => Setting.Join(Settings.ExceptBy(axes, setting => setting.Axis));

    /// <summary>
    /// Its label and its settings: those on <paramref name="axes"/> if it has any there, or else all.
    /// </summary>
    public string Describe(params string[] axes) =>
        Settings is []
            ? Label ?? "the table"
            : (Label is null ? "" : Label + ": ") + (On(axes) is { Length: > 0 } some ? some : Setting.Join(Settings));

    /// <summary>
    /// Its label and its settings on all other axes, as a sentence to end a caption; empty if it has none.
    /// </summary>
    public string Common(IEnumerable<string> axes) =>
        string.Join(": ", new[] { Label, Besides(axes) }.Where(part => !string.IsNullOrEmpty(part)))
            is { Length: > 0 } common
            ? $". {common}"
            : "";
}
