using System.IO.Compression;
using System.IO.Hashing;
using System.Text.RegularExpressions;

namespace UnitMf.ML.Cli.Files;

/// <summary>Tells a file's format by its first bytes, never by its name.</summary>
internal static partial class Formats
{
    /// <summary>A gzip in a zip is common enough. Deeper ones could go on for ever.</summary>
    private const int MostLayers = 2;

    private const string Zip = "workbook or zip file";

    private static readonly (byte[] Start, string Kind)[] Others =
    [
        ([.. "%PDF"u8], "a PDF document"),
        .. from level in "123456789"u8.ToArray()
           select ((byte[])[.. "BZh"u8, level, .. "1AY"u8], "packed with bzip2, and not gzip or zip"),
        ([0xFD, .. "7zXZ"u8], "packed with xz, and not gzip or zip"),
        ([0x28, 0xB5, 0x2F, 0xFD], "packed with zstd, and not gzip or zip"),
        ([.. "7z"u8, 0xBC, 0xAF], "packed with 7-Zip, and not gzip or zip"),
        ([.. "ARROW1"u8], "an Arrow or Feather file"),
        ([.. "SQLite format"u8], "an SQLite database"),
    ];

    /// <summary>Takes off any packing, so a file is opened once.</summary>
    /// <param name="file">The file.</param>
    /// <param name="hints">What the user has said about the format.</param>
    /// <param name="isColumnName">Knows a header's words, which settle the separator when several would do.</param>
    public static ITable OpenTable(this InputFile file, FormatHints hints, Func<string, bool> isColumnName)
    {
        for (int layers = 0; layers <= MostLayers; layers++)
        {
            switch (ReadStart(file))
            {
                case [0x1F, 0x8B, ..]:
                    file.Gunzip();
                    break;
                case [(byte)'P', (byte)'K', 3, 4, ..]:
                    ZipArchiveEntry[] entries = file.Guard(Zip, () => ListEntries(file));
                    if (entries.Any(entry => entry.FullName == "[Content_Types].xml"))
                    {
                        Check(file, entries, "save it as CSV");
                        return SheetTable.Open(file, () => new XlsxWorkbook(file.Seekable()), hints);
                    }

                    hints = Unzip(file, Array.FindAll(entries, IsVisibleFile), hints);
                    break;
                case [0xD0, 0xCF, 0x11, 0xE0, ..]:
                    return SheetTable.Open(file, () => new XlsWorkbook(file), hints);
                case var _ when hints.Sheet is not null:
                    throw new UserException($"{file.Name} is not a workbook. Leave out {hints.SheetFlag}.");
                case var _ when file.IsFolder:
                    return new ParquetFolder(file);
                case var _ when file.IsParquet():
                    return new ParquetTable(file);
                case [(byte)'P', (byte)'A', (byte)'R', (byte)'E', .. var rest] when rest.Contains((byte)0):
                    throw file.Unsupported("an encrypted Parquet file");
                case var start when Array.Find(Others, other => start.StartsWith(other.Start)).Kind is { } kind:
                    throw file.Unsupported(kind);
                default:
                    return OpenText(new TextFile(file, hints.Encoding), hints, isColumnName);
            }
        }

        throw new UserException($"{file.Name} is packed more than {MostLayers} times over. Unpack it first.");
    }

    public static bool IsParquet(this InputFile file) => ReadStart(file).StartsWith("PAR1"u8);

    private static ITable OpenText(TextFile text, FormatHints hints, Func<string, bool> isColumnName) =>
        MatrixMarketTable.Starts(text.Start) ? new MatrixMarketTable(text)
        : JsonLinesTable.Starts(text.Start) ? new JsonLinesTable(text)
        : new TextTable(text, hints, isColumnName);

    private static byte[] ReadStart(InputFile file)
    {
        using Stream content = file.OpenContent();
        byte[] start = new byte[16];
        return start[..content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    private static ZipArchiveEntry[] ListEntries(InputFile file) =>
        [.. new ZipArchive(file.Seekable(), ZipArchiveMode.Read, leaveOpen: true).Entries];

    /// <summary>Whether an entry is neither a folder, nor what operating systems and Spark leave in one.</summary>
    private static bool IsVisibleFile(ZipArchiveEntry entry) =>
        entry.Name is [not '.', ..] and not "_SUCCESS" && entry.FullName.Split('/')[0] != "__MACOSX";

    /// <summary>How the parts of one table are named: "part-00001.parquet", or "item=fx/data_0.parquet".</summary>
    [GeneratedRegex(@"(^|/)(part[-._]|data_)[0-9]|=[^/]*/")]
    private static partial Regex PartName();

    private static void Check(InputFile file, ZipArchiveEntry[] entries, string cureForSize)
    {
        // An entry yields no more than its declared length, so nothing is unpacked to find out.
        if (entries.Sum(entry => (double)(ulong)entry.Length) > Limits.UnpackedBytes(file.StoredBytes))
        {
            throw Limits.UnpacksTooLarge(file.Name, cureForSize);
        }

        if (!entries.All(entry => file.Guard(Zip, () => IsWhole(entry))))
        {
            throw new UserException($"{file.Name} is a damaged {Zip}, or has a password. Get a new copy, without one.");
        }
    }

    /// <summary>.NET does not check an entry's checksum, and damage can leave a table that reads well.</summary>
    private static bool IsWhole(ZipArchiveEntry entry)
    {
        using Stream content = entry.Open();
        var checksum = new Crc32();
        checksum.Append(content);
        return checksum.GetCurrentHashAsUInt32() == entry.Crc32;
    }

    /// <returns>The hints for what the zip holds.</returns>
    private static FormatHints Unzip(InputFile file, ZipArchiveEntry[] entries, FormatHints hints)
    {
        if (entries.Any(entry => entry.FullName == "mimetype"))
        {
            throw file.Unsupported("an OpenDocument file");
        }

        ZipArchiveEntry[] named =
            Array.FindAll(entries, entry => entry.FullName == hints.Sheet || entry.Name == hints.Sheet);
        ZipArchiveEntry chosen = (named, entries) switch
        {
            ([var only], _) => only,
            (_, [var only]) => only,
            _ when entries.Count(entry => PartName().IsMatch(entry.FullName)) > 1 => throw new UserException(
                $"{file.Name} holds one table in several parts. Unpack it, and name the folder, or all of its files."),
            (_, []) => throw new UserException($"{file.Name} is a zip with no file in it. Name a table."),
            _ => throw new UserException(
                $"{file.Name} holds several files: " +
                $"{Words.List(entries.Select(each => Pasteable.Quote(each.FullName)))}. " +
                $"Choose one with {hints.SheetFlag}."),
        };
        Check(file, [chosen], "unpack it first");
        file.Unzip(chosen);
        return named is [] ? hints : hints with { Sheet = null };
    }
}

/// <summary>What the user has said about a file's format. Whatever is null is found from the file.</summary>
internal sealed record FormatHints(string? Encoding = null, string? Separator = null, string? Sheet = null)
{
    /// <summary>The flag that names this file's sheet.</summary>
    public string SheetFlag { get; init; } = "--sheet";

    /// <summary>Whether quotes enclose fields, or else are characters like any other.</summary>
    public bool? HasQuotes { get; init; }

    /// <summary>Whether a 0 that is stored for a formula is its value, even where it could be a stand-in.</summary>
    public bool TrustsZeros { get; init; }

    /// <summary>Whether the file may have one column, so that its spaces are part of its fields.</summary>
    public bool IsList { get; init; }
}
