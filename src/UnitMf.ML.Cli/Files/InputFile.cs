using System.IO.Compression;

namespace UnitMf.ML.Cli.Files;

/// <summary>A file that can be read several times over. Its first bytes tell its format, never its name.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly FileStream _file;
    private readonly byte[] _signature = new byte[4];

    private InputFile(string name, FileStream file, CancellationToken cancellation)
    {
        (Name, _file, Cancellation) = (name, file, cancellation);
        file.Position = 0;
        file.ReadAtLeast(_signature, _signature.Length, throwOnEndOfStream: false);
    }

    public string Name { get; }

    public CancellationToken Cancellation { get; }

    public bool IsGzip => _signature is [0x1F, 0x8B, ..];

    /// <summary>The share of the file that the current pass has read.</summary>
    public double Progress => (double)_file.Position / Math.Max(1, _file.Length);

    public static InputFile Open(string path, CancellationToken cancellation)
    {
        FileStream file = OpenRead(path);
        return file.CanSeek ? new InputFile(path, file, cancellation) : Spool(path, file, cancellation);
    }

    /// <summary>Copies a pipe to a temporary file, since finding the format takes more than one pass.</summary>
    public static InputFile Spool(string name, Stream pipe, CancellationToken cancellation)
    {
        using (pipe)
        {
            var copy = new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 4096);

            // The open handle keeps the bytes, and however the process ends, nothing is left behind.
            File.Delete(copy.Name);
            pipe.CopyTo(copy);
            return new InputFile(name, copy, cancellation);
        }
    }

    /// <summary>Opens any file that the user named, even one that a spreadsheet has open.</summary>
    public static FileStream OpenRead(string path)
    {
        if (!File.Exists(path))
        {
            throw new UserException(Directory.Exists(path)
                ? $"{path} is a folder. Name a file in it."
                : $"There is no file \"{path}\". Check the name and the folder.");
        }

        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    /// <param name="hints">What the user has said about the format.</param>
    /// <param name="isColumnName">Knows a header's words, which settle the separator when several would do.</param>
    public ITable OpenTable(FormatHints hints, Func<string, bool> isColumnName) => _signature switch
    {
        [(byte)'P', (byte)'K', 3, 4] => SheetTable.Open(this, hints.Sheet, hints.SheetFlag),
        [0xD0, 0xCF, 0x11, 0xE0] => throw Unsupported("an old .xls workbook, or one with a password"),
        [(byte)'%', (byte)'P', (byte)'D', (byte)'F'] => throw Unsupported("a PDF document"),
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1'] => throw Unsupported("a Parquet file"),
        _ when hints.Sheet is not null =>
            throw new UserException($"{Name} is not a workbook. Leave out {hints.SheetFlag}."),
        _ => new TextTable(this, hints, isColumnName),
    };

    /// <summary>Starts a pass over the bytes as they are stored. The caller must not dispose the stream.</summary>
    public Stream Rewind()
    {
        _file.Position = 0;
        return _file;
    }

    /// <summary>Starts a pass over the bytes, unpacked if they are gzipped.</summary>
    public Stream OpenContent() => IsGzip
        ? new ContentStream(
            this, new GZipStream(Rewind(), CompressionMode.Decompress, true), Limits.UnpackedBytes(_file.Length))
        : new ContentStream(this, Rewind(), long.MaxValue);

    public UserException Unsupported(string kind, Exception? cause = null) =>
        new($"{Name} is {kind}. Save the table as CSV, TSV or plain .xlsx.", cause);

    public void Dispose() => _file.Dispose();
}

/// <summary>What the user has said about a file's format. Whatever is null is found from the file.</summary>
internal sealed record FormatHints(string? Encoding = null, char? Separator = null, string? Sheet = null)
{
    /// <summary>The flag that names this file's sheet.</summary>
    public string SheetFlag { get; init; } = "--sheet";
}
