using System.Globalization;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Tables;

/// <summary>An axis that is fixed in a series, with its value.</summary>
/// <param name="Axis">Its column.</param>
/// <param name="Text">Its value as text.</param>
/// <param name="Number">Its value, if that is a number.</param>
/// <param name="Caption">Both together, such as "α = 0.5" or "graded mesh".</param>
internal sealed record Setting(string Axis, string Text, double? Number, string Caption)
{
    public static Setting Of(string column, object value)
    {
        if (value is string word)
        {
            return new(column, word, null, CaptionOf(column, word));
        }

        string text = value is double real ? real.ToString("G6", CultureInfo.InvariantCulture) : $"{value}";
        text = text.Replace('E', 'e');
        return new(column, text, Convert.ToDouble(value, CultureInfo.InvariantCulture), $"{SymbolOf(column)} = {text}");
    }

    public static string SymbolOf(string column) => (Axes.OfColumn(column) as NumberAxis)?.Symbol ?? column;

    /// <summary>A mesh map speaks through its formula alone.</summary>
    public static string Join(IEnumerable<Setting> settings) =>
        string.Join(", ", settings.Where(setting => !(setting.Axis == Axes.Mesh.Column && setting.Text == "map")));

    public override string ToString() => Caption;

    private static string CaptionOf(string column, string word) =>
        Axes.OfColumn(column) switch
        {
            _ when column == AxisColumns.MeshMap => $"mesh map {word}",
            WordAxis axis => axis.Words.FirstOrDefault(known => known.Name == word)?.Caption ?? word,
            NumberAxis parameter => $"{parameter.Symbol} = {word}",
            _ => word,
        };
}
