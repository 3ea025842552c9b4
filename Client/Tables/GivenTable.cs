namespace Subdiffusion.Client.Tables;

/// <summary>
/// What the results of `judge` tell in place of a sweep. Nothing is known of their errors but the heads of the columns.
/// </summary>
/// <param name="Heads">Of the columns of errors, the judged one first.</param>
/// <param name="Quantities">The same for a caption, such as "L2 error" for "L2".</param>
/// <param name="Order">The formula of the expected order; empty if there is none.</param>
internal sealed record GivenTable(string[] Heads, string[] Quantities, string Order)
{
    public const string HeadsKey = "subdiffusion.table.heads",
        QuantitiesKey = "subdiffusion.table.quantities",
        OrderKey = "subdiffusion.table.order";

    /// <summary>
    /// The size as it is printed, such as 1/32, and as a number that grows with refinement, such as 32.
    /// </summary>
    public const string SizeColumn = "size",
        FinenessColumn = "fineness";

    /// <summary>Null for the results of a sweep.</summary>
    public static GivenTable? Of(Dictionary<string, string> metadata) =>
        metadata.TryGetValue(HeadsKey, out string? heads)
            ? new(
                heads.Split('\n'),
                metadata.GetValueOrDefault(QuantitiesKey, heads).Split('\n'),
                metadata.GetValueOrDefault(OrderKey, "")
            )
            : null;
}
