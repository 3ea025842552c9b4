namespace Subdiffusion.Solver.Schemes;

/// <summary>Every scheme.</summary>
internal static class SchemeList
{
    /// <summary>In the order of <see cref="Scheme"/>. The first is the default.</summary>
    public static IReadOnlyList<TimeScheme> All { get; } =
    [new L1(), new FracCN(), new L2(), new L12(), new CqBdf1(), new CqBdf2(), new CqBdf2Corrected()];

    public static TimeScheme Of(Scheme scheme) =>
        (uint)scheme < All.Count
            ? All[(int)scheme]
            : throw new ArgumentOutOfRangeException(nameof(scheme), scheme, "There is no such scheme.");

    /// <summary>The scheme with this name or alias, in lower case; null if there is none.</summary>
    public static TimeScheme? Named(string name) =>
        All.FirstOrDefault(scheme => scheme.Name == name || scheme.Aliases.Contains(name));
}
