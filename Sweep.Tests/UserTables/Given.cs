using System.IO.Compression;
using System.Text;
using Subdiffusion.Client.Tables;
using Subdiffusion.Client.UserTables;
using Subdiffusion.Solver;

namespace Subdiffusion.Tests.UserTables;

/// <summary>Tables to judge, as text and as workbooks.</summary>
internal static class Given
{
    public static string Sample(string name) => Repository.At($"Sweep.Tests/Data/tables/{name}");

    public static Report Judged(string text, string? order = null, string? refine = null, string? error = null) =>
        Judged(Encoding.UTF8.GetBytes(text), order, refine, error);

    public static Report Judged(byte[] bytes, string? order = null, string? refine = null, string? error = null) =>
        new(TableFile.Judge("t", bytes, new(order is null ? null : Formula.Parse(order), refine, error)));

    /// <summary>Each series with its sizes and errors, such as "α = 0.5: 8 0.01, 16 0.005".</summary>
    public static string[] Numbers(Report report) =>
        [
            .. report.Series.Select(series =>
                $"{series.Describe()}: "
                + string.Join(", ", series.Rows.Select(row => $"{row.Size:G12} {row.Error:G12}"))
            ),
        ];

    /// <summary>A workbook of sheets whose cells are parted by commas. What reads as a number is stored as one.</summary>
    public static byte[] Xlsx(params (string Name, string Text)[] sheets)
    {
        const string Formats = "http://schemas.openxmlformats.org",
            Main = $"xmlns='{Formats}/spreadsheetml/2006/main'",
            Links = $"{Formats}/officeDocument/2006/relationships";
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            string names = string.Concat(
                sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>")
            );
            string links = string.Concat(
                sheets.Select(
                    (_, i) => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>"
                )
            );
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>{names}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{Formats}/package/2006/relationships'>{links}</Relationships>"
            );
            foreach ((int i, (_, string text)) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/sheet{i + 1}.xml",
                    $"<worksheet {Main}><sheetData>{string.Concat(text.Split('\n').Select(Row))}</sheetData></worksheet>"
                );
            }

            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();

        static string Row(string line, int i) =>
            $"<row r='{i + 1}'>{string.Concat(line.Split(',').Select((cell, j) => Cell(cell, $"{(char)('A' + j)}{i + 1}")))}</row>";

        static string Cell(string cell, string place) =>
            cell switch
            {
                "" => "",
                _ when double.TryParse(cell, out _) => $"<c r='{place}'><v>{cell}</v></c>",
                _ => $"<c r='{place}' t='inlineStr'><is><t>{cell}</t></is></c>",
            };
    }
}
