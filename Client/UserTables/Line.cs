using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.UserTables;

/// <summary>A line of text or a row of a sheet, as cells.</summary>
/// <param name="Place">Where messages say that it is, such as "errors.csv:3".</param>
/// <param name="Cells">Without quotes and outer spaces.</param>
internal sealed record Line(string Place, string[] Cells)
{
    public const int MostLines = 10_000,
        MostCells = 100;

    /// <summary>The cells that are not empty, as a title would be read.</summary>
    public string Text { get; init; } = string.Join(", ", Cells.Where(cell => cell.Length > 0));

    /// <summary>Without the empty cells at its end.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool IsComment =>
        Text is ['#' or '%', ..]
        && !Cells.Take(1).Any(cell => cell.Length > 0 && (Numerals.IsFailure(cell) || Numerals.IsBlank(cell)));

    /// <summary>Whether it is blank, or only rules a table off.</summary>
    public bool IsEmpty => !Text.Any(char.IsLetterOrDigit);

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public UsageException Fault(string cause) => new($"{Place}: {cause}{(cause.EndsWith('?') ? "" : ".")}");
}
