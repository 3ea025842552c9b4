using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.UserTables;

/// <summary>An xlsx file as lines: each sheet that has a table, with its name as a title.</summary>
internal static class Workbook
{
    public const int MostUnpackedMiB = 16;

    public static Line[] Read(string path, byte[] bytes, Request request)
    {
        try
        {
            // No entry is unpacked past the length that it declares.
            using var archive = new ZipArchive(new MemoryStream(bytes));
            if (archive.Entries.Sum(entry => (double)(ulong)entry.Length) > MostUnpackedMiB << 20)
            {
                throw new UsageException(
                    $"{path}: unpacked, the workbook is larger than the limit of {MostUnpackedMiB} MiB; "
                        + "save the table alone."
                );
            }

            // The library asks for a code page even where the format has none.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(bytes));
            return [.. Sheets(path, reader).Where(sheet => Header.IsAmong(sheet, request)).SelectMany(sheet => sheet)];
        }
        catch (Exception e) when (e is not (UsageException or OutOfMemoryException))
        {
            // The library throws many kinds of exception at a damaged file.
            throw new UsageException(
                $"{path}: this is not an xlsx workbook, or a damaged one; save it as xlsx or CSV."
            );
        }
    }

    private static IEnumerable<List<Line>> Sheets(string path, IExcelDataReader reader)
    {
        int rows = 0;
        do
        {
            List<Line> sheet = [new($"{path}, sheet {reader.Name}", []) { Text = reader.Name }];
            while (reader.VisibleState == "visible" && reader.Read())
            {
                if (++rows > Line.MostLines || reader.FieldCount > Line.MostCells)
                {
                    throw new UsageException(
                        $"{path}: the workbook passes the limit of {Line.MostLines} rows or {Line.MostCells} columns; "
                            + "save the table alone."
                    );
                }

                sheet.Add(
                    new(
                        $"{sheet[0].Place}, row {sheet.Count}",
                        [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).Select(Text)]
                    )
                );
            }

            yield return sheet;
        } while (reader.NextResult());
    }

    // One long string can be shared by every cell, so it is cut before it is copied.
    private static string Text(object? value) =>
        value switch
        {
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            string { Length: > Heading.Longest } prose => prose[..Heading.Longest],
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
}
