using System.IO.Compression;
using System.Text;
using System.Text.Json;
using OpenMcdf;
using Parquet;
using Parquet.Schema;

namespace UnitMf.ML.Cli.Tests.Support;

/// <summary>Writes rows of strings, doubles and nulls in the formats that are not plain text.</summary>
internal static class Tables
{
    public static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in files)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return stream.ToArray();
    }

    /// <summary>A null leaves its key out, after the first line.</summary>
    public static byte[] JsonLines(object?[][] rows) => Bytes.Utf8(string.Join('\n', rows.Skip(1).Select((row, line) =>
        JsonSerializer.Serialize(rows[0].Zip(row).Where(pair => line == 0 || pair.Second is not null)
            .ToDictionary(pair => $"{pair.First}", pair => pair.Second)))));

    public static byte[] Parquet(object?[][] rows, int rowsPerGroup = 7) =>
        WriteParquet(rows, rowsPerGroup).GetAwaiter().GetResult();

    /// <summary>The least that [MS-XLS] asks of a workbook: one sheet of labels and numbers.</summary>
    public static byte[] Xls(object?[][] rows)
    {
        static byte[] Short(int number) => BitConverter.GetBytes((ushort)number);
        static byte[] Record(int kind, byte[] data) => [.. Short(kind), .. Short(data.Length), .. data];
        static byte[] Start(int part) => Record(0x809, [.. Short(0x600), .. Short(part), .. new byte[12]]);
        static byte[] Globals(int sheetStart) =>
        [
            .. Start(5), .. Record(0xE0, new byte[20]),
            .. Record(0x85, [.. BitConverter.GetBytes(sheetStart), 0, 0, 1, 0, (byte)'S']), .. Record(0x0A, []),
        ];
        IEnumerable<byte[]> cells =
            from row in rows.Index()
            from cell in row.Item.Index()
            let place = (byte[])[.. Short(row.Index), .. Short(cell.Index), 0, 0]
            select cell.Item switch
            {
                double number => Record(0x203, [.. place, .. BitConverter.GetBytes(number)]),
                string text => Record(0x204, [.. place, .. Short(text.Length), 1, .. Encoding.Unicode.GetBytes(text)]),
                _ => [],
            };

        using var stream = new MemoryStream();
        using (var storage = RootStorage.Create(stream, flags: StorageModeFlags.LeaveOpen))
        using (Stream book = storage.CreateStream("Workbook"))
        {
            book.Write(Globals(sheetStart: Globals(0).Length));
            book.Write([.. Start(16), .. cells.SelectMany(cell => cell), .. Record(0x0A, [])]);
        }

        return stream.ToArray();
    }

    private static async Task<byte[]> WriteParquet(object?[][] rows, int rowsPerGroup)
    {
        DataField[] fields = [.. rows[0].Select((name, column) => rows.Skip(1).Any(row => row[column] is string)
            ? new DataField<string>($"{name}")
            : (DataField)new DataField<double?>($"{name}"))];
        using var stream = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream))
        {
            foreach (object?[][] chunk in rows.Skip(1).Chunk(rowsPerGroup))
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                foreach ((int column, DataField field) in fields.Index())
                {
                    await (field is DataField<string>
                        ? group.WriteAsync(field, Array.ConvertAll(chunk, row => (string?)row[column]))
                        : group.WriteAsync<double>(field, Array.ConvertAll(chunk, row => (double?)row[column])));
                }
            }
        }

        return stream.ToArray();
    }
}
