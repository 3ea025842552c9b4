using Subdiffusion.Client.Results;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.UserTables;

/// <summary>A user's table of errors, from its bytes to its results.</summary>
internal static class TableFile
{
    /// <summary>Reads a file, or standard input for `-`.</summary>
    public static ResultSet Judge(string path, Request request) =>
        Judge(path, SweepText.Bytes(path, "table", tooLarge: "save the table alone", absent: ""), request);

    public static ResultSet Judge(string path, byte[] bytes, Request request)
    {
        List<string> warnings = [];
        Line[] lines = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => Workbook.Read(path, bytes, request),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw new UsageException(
                $"{path}: this is an old or encrypted workbook; save it as xlsx or CSV, without a password."
            ),
            _ => SeparatedText.Read(path, SweepText.Decode(bytes, line => warnings.Add(Guessed(line))), request),
        };
        var rows = new TableRows(lines, request, warnings);
        if (rows.Rows.Count == 0)
        {
            throw new UsageException($"{path}: {NoTable(request)}");
        }

        var table = new ErrorTable(rows, request, warnings);
        string name = path == "-" ? "table" : Path.GetFileNameWithoutExtension(path);
        return TableResults.Of(name, table, request, warnings);

        string Guessed(int line) =>
            $"{path}:{line}: this is not UTF-8, and was read as Windows-1252; if a name looks wrong, save the file as UTF-8";
    }

    private static string NoTable(Request request)
    {
        string size = request.Refine is { } refine ? Faults.Quote(refine) : "N, M, tau, dt, h or dx";
        string error = request.Error is { } named ? Faults.Quote(named) : "error, err or a norm such as L2";
        return $"no table was found. It needs a line that heads a column of sizes ({size}) and one of errors ({error}), "
            + "with numbers under it. --refine and --error name other columns.";
    }
}
