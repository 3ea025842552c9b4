using Parquet;
using Parquet.Schema;

namespace Subdiffusion.Client.Results;

/// <summary>A frame as a Parquet file, and back.</summary>
internal static class ParquetFile
{
    private const int RowGroup = 100_000;

    public static async Task WriteAsync(Stream stream, Frame frame, Dictionary<string, string> metadata)
    {
        DataField[] fields =
        [
            .. frame.Columns.Select(column => new DataField(
                column.Key,
                column.Value.GetType().GetElementType()!,
                isNullable: true
            )),
        ];
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        writer.CustomMetadata = metadata;
        for (int start = 0; start < frame.Count; start += RowGroup)
        {
            int count = Math.Min(RowGroup, frame.Count - start);
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach ((DataField field, Array values) in fields.Zip(frame.Columns.Select(column => column.Value)))
            {
                await (
                    values switch
                    {
                        double?[] column => group.WriteAsync<double>(field, column.AsMemory(start, count)),
                        int?[] column => group.WriteAsync<int>(field, column.AsMemory(start, count)),
                        long?[] column => group.WriteAsync<long>(field, column.AsMemory(start, count)),
                        bool?[] column => group.WriteAsync<bool>(field, column.AsMemory(start, count)),
                        _ => group.WriteAsync(field, new ArraySegment<string?>((string?[])values, start, count)),
                    }
                );
            }
        }
    }

    public static async Task<Dictionary<string, string>> MetadataAsync(string path)
    {
        await using FileStream stream = File.OpenRead(path);
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
        return reader.CustomMetadata;
    }

    public static async Task<Frame> ReadAsync(string path)
    {
        await using FileStream stream = File.OpenRead(path);
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
        var frame = new Frame(checked((int)reader.RowGroups.Sum(group => group.RowCount)));
        foreach (DataField field in reader.Schema.DataFields)
        {
            frame.Add(
                field.Name,
                Type.GetTypeCode(field.ClrType) switch
                {
                    TypeCode.Double => await Column<double?>((group, part) => group.ReadAsync<double>(field, part)),
                    TypeCode.Int32 => await Column<int?>((group, part) => group.ReadAsync<int>(field, part)),
                    TypeCode.Int64 => await Column<long?>((group, part) => group.ReadAsync<long>(field, part)),
                    TypeCode.Boolean => await Column<bool?>((group, part) => group.ReadAsync<bool>(field, part)),
                    _ => await Column<string?>((group, part) => group.ReadAsync(field, part)),
                }
            );
        }

        return frame;

        async Task<Array> Column<T>(Func<ParquetRowGroupReader, Memory<T>, ValueTask> read)
        {
            var values = new T[frame.Count];
            for (int index = 0, start = 0; index < reader.RowGroupCount; index++)
            {
                using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
                await read(group, values.AsMemory(start, (int)group.RowCount));
                start += (int)group.RowCount;
            }

            return values;
        }
    }
}
