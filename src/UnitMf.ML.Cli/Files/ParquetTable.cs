using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using Parquet;
using Parquet.Data;
using Parquet.Meta;
using Parquet.Schema;
using Encoding = System.Text.Encoding;

namespace UnitMf.ML.Cli.Files;

/// <summary>A Parquet file, read one row group at a time.</summary>
internal sealed class ParquetTable : ITable
{
    private const string Kind = "Parquet file";
    private const string ThriftReader = "Parquet.Meta.Proto.ThriftCompactProtocolReader, Parquet";

    /// <summary>The bytes after the footer: its length, and the signature.</summary>
    private const int Trailer = 8;

    /// <summary>The least that a value takes in memory, though a run of equal ones takes nothing in the file.</summary>
    private const int BytesPerValue = 4;

    private readonly InputFile _file;
    private readonly ParquetReader _reader;
    private readonly Field[] _fields;

    public ParquetTable(InputFile file)
    {
        _file = file;
        var bytes = new ContentStream(file, file.Seekable()) { ThrowsAtEnd = true };
        _reader = file.Guard(Kind, () => Open(bytes));
        _fields = file.Guard(Kind, ListFields);
        Names = [.. _fields.Select(field => IsUnnamedIndex(field) ? "" : Row.Trim(field.Name))];
    }

    public string Name => _file.Name;

    public string Format => $"{_file.Packing}Parquet";

    public string[] Names { get; }

    public string Locate(long line, int column) => $"{Name}, row {line}";

    public IEnumerable<Row> ReadRows() =>
        _file.GuardEach(Kind, Enumerable.Range(0, _reader.RowGroupCount).SelectMany(ReadGroup))
            .Select((fields, index) => new Row(index + 1L, fields));

    /// <summary>
    /// Parquet.Net parses a copy of the footer, and never returns if damage leads it past the end of that. So its
    /// parser, which is not public, first runs on the footer as a stream that has an end.
    /// </summary>
    private static ParquetReader Open(ContentStream bytes)
    {
        byte[] length = new byte[sizeof(int)];
        bytes.Seek(-Trailer, SeekOrigin.End);
        bytes.ReadExactly(length);
        bytes.Seek(-Trailer - (long)BinaryPrimitives.ReadUInt32LittleEndian(length), SeekOrigin.End);
        ReadFooter(null, CreateThriftReader(bytes));
        return bytes.Position <= bytes.Length - Trailer
            ? ParquetReader.CreateAsync(bytes).GetAwaiter().GetResult()
            : throw new EndOfStreamException();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    [return: UnsafeAccessorType(ThriftReader)]
    private static extern object CreateThriftReader(Stream stream);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "Read")]
    private static extern FileMetaData ReadFooter(
        FileMetaData? owner, [UnsafeAccessorType(ThriftReader)] object reader);

    private static bool IsUnnamedIndex(Field field) =>
        field.Name.StartsWith("__index_level_", StringComparison.Ordinal);

    private static Func<string> Walk<T>(RawColumnData<T> column, DataField field)
        where T : struct
    {
        // Only the values that are not null are stored.
        int row = 0, next = 0;
        return () => field.MaxDefinitionLevel > 0 && column.DefinitionLevels[row++] < field.MaxDefinitionLevel
            ? ""
            : column.Values[next++] switch
            {
                ReadOnlyMemory<byte> { Span: var bytes } =>
                    Utf8.IsValid(bytes) ? Row.Trim(Encoding.UTF8.GetString(bytes)) : Convert.ToHexString(bytes),
                var value => FieldText.Of(value),
            };
    }

    private Field[] ListFields()
    {
        List<RowGroup> groups = _reader.Metadata!.RowGroups;
        IReadOnlyList<Field> fields = _reader.Schema.Fields;
        double bytes = groups.Sum(group => Math.Max(
            group.Columns.Sum(column => Math.Abs((double)(column.MetaData?.TotalUncompressedSize ?? 0))),
            Math.Abs((double)BytesPerValue * fields.Count * group.NumRows)));
        if (bytes > Limits.UnpackedBytes(_file.StoredBytes))
        {
            throw Limits.UnpacksTooLarge(Name, "save it as CSV");
        }

        // pandas stores its index last, though it belongs before the columns.
        JsonNode? pandas = _reader.CustomMetadata.TryGetValue("pandas", out string? json) ? JsonNode.Parse(json) : null;
        HashSet<string> index = [.. pandas?["index_columns"]?.AsArray().Select(name => $"{name}") ?? []];
        return fields.Count <= Limits.Columns
            ? [.. fields.OrderBy(field => !index.Contains(field.Name))]
            : throw new UserException($"{Name}: {Limits.TooManyColumns}");
    }

    private IEnumerable<string[]> ReadGroup(int index)
    {
        using ParquetRowGroupReader group = _reader.OpenRowGroupReader(index);
        List<RawColumnData> held = [];
        try
        {
            Func<string>[] columns = Array.ConvertAll(_fields, Start);
            for (long row = 0; row < group.RowCount; row++)
            {
                yield return Array.ConvertAll(columns, next => next());
            }
        }
        finally
        {
            held.ForEach(column => column.Dispose());
        }

        Func<string> Start(Field field)
        {
            if (field is not DataField { MaxRepetitionLevel: 0 } flat)
            {
                return () => "(nested)";
            }

            held.Add(group.ReadRawColumnDataBaseAsync(flat, _file.Cancellation).AsTask().GetAwaiter().GetResult());
            return Data.Generic.Call<Func<string>>(
                typeof(ParquetTable), nameof(Walk), held[^1].GetType().GenericTypeArguments[0], held[^1], flat);
        }
    }
}
