using ExcelDataReader;
using OpenMcdf;
using static System.Buffers.Binary.BinaryPrimitives;

namespace UnitMf.ML.Cli.Files;

/// <summary>
/// An .xls workbook. ExcelDataReader reads it, but gives an error such as #REF! as a blank; so those are looked up in
/// the records, as [MS-XLS] lays them out.
/// </summary>
internal sealed class XlsWorkbook : IWorkbook
{
    private const int MostRows = 65_536, MostColumns = 256;

    // The kinds of record.
    private const int Start = 0x809, End = 0x0A, Password = 0x2F, SheetEntry = 0x85;
    private const int Formula = 0x06, BooleanOrError = 0x205;

    private readonly byte[] _records;
    private readonly int[] _starts;
    private readonly Dictionary<string, NumberStyle> _styles = [];

    public XlsWorkbook(InputFile file)
    {
        using var storage = RootStorage.Open(file.Seekable(), StorageModeFlags.LeaveOpen);
        using CfbStream? stream =
            storage.TryOpenStream("Workbook", out CfbStream? found) || storage.TryOpenStream("Book", out found)
                ? found
                : null;
        _records = new byte[Math.Min(stream?.Length ?? 0, file.Seekable().Length)];
        stream?.ReadExactly(_records);
        if (stream is null || Records(start: 0).Any(record => record.Kind == Password))
        {
            throw file.Unsupported("a workbook with a password, or another Office document");
        }

        _starts =
        [
            .. from record in Records(start: 0)
               where record is { Kind: SheetEntry, Data: [_, _, _, _, _, 0, ..] }
               select ReadInt32LittleEndian(record.Data),
        ];
        using IExcelDataReader reader = Open(sheet: 0);
        List<(string, bool)> sheets = [];
        do
        {
            sheets.Add((reader.Name ?? "", reader.VisibleState == "visible"));
        }
        while (reader.NextResult());
        Sheets = sheets;
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    public IEnumerable<SheetCell> Read(int sheet, List<MergedRange> merged)
    {
        var errors = new Dictionary<(int Row, int Column), string>();
        foreach ((int kind, ArraySegment<byte> data) in Records(_starts[sheet]))
        {
            int? code = (kind, data) switch
            {
                (BooleanOrError, [_, _, _, _, _, _, byte error, 1, ..]) => error,
                (Formula, [_, _, _, _, _, _, 2, _, byte error, _, _, _, 0xFF, 0xFF, ..]) => error,
                _ => null,
            };
            if (code is int known)
            {
                errors[(ReadUInt16LittleEndian(data) + 1, ReadUInt16LittleEndian(data[2..]))] = ErrorText(known);
            }
        }

        using IExcelDataReader reader = Open(sheet);
        if (reader.RowCount > MostRows || reader.FieldCount > MostColumns)
        {
            throw new InvalidDataException("The sheet is larger than the format allows.");
        }

        merged.AddRange((reader.MergeCells ?? []).Select(
            range => new MergedRange(range.FromRow + 1, range.FromColumn, range.ToRow + 1, range.ToColumn)));
        for (int row = 1; reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? value = reader.GetValue(column);
                NumberStyle? style = value is null ? null : StyleOf(reader.GetNumberFormatString(column) ?? "General");
                string text = value switch
                {
                    null => errors.GetValueOrDefault((row, column), ""),
                    double number => style!.Write(number),
                    DateTime time => FieldText.OfSheet(time),
                    _ => FieldText.Of(value),
                };
                if (text.Length > 0)
                {
                    yield return new SheetCell(row, column, text, IsRowHidden: reader.RowHeight == 0)
                    {
                        Label = style?.LabelOf(value),
                    };
                }
            }
        }
    }

    private static string ErrorText(int code) => code switch
    {
        0x07 => "#DIV/0!",
        0x17 => "#REF!",
        0x1D => "#NAME?",
        0x24 => "#NUM!",
        0x2A => "#N/A",
        _ => "#VALUE!",
    };

    private NumberStyle StyleOf(string code) =>
        _styles.TryGetValue(code, out NumberStyle? style) ? style : _styles[code] = new(code);

    private IExcelDataReader Open(int sheet)
    {
        TextEncodings.RegisterCodePages();
        IExcelDataReader reader = ExcelReaderFactory.CreateBinaryReader(new MemoryStream(_records));
        for (int passed = 0; passed < sheet; passed++)
        {
            reader.NextResult();
        }

        return reader;
    }

    /// <summary>The records of the workbook or of one sheet, which may have a chart's within it.</summary>
    private IEnumerable<(int Kind, ArraySegment<byte> Data)> Records(int start)
    {
        int depth = 0;
        do
        {
            int kind = ReadUInt16LittleEndian(_records.AsSpan(start));
            int length = ReadUInt16LittleEndian(_records.AsSpan(start + 2));
            yield return (kind, new ArraySegment<byte>(_records, start + 4, length));
            (start, depth) = (start + 4 + length, depth + (kind == Start ? 1 : kind == End ? -1 : 0));
        }
        while (depth > 0);
    }
}
