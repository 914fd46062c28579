using System.IO.Compression;

namespace UnitMf.ML.Cli.Files;

/// <summary>A file that can be read several times over, through any gzip or zip around it.</summary>
internal sealed class InputFile : IDisposable
{
    private Stream _file;
    private Func<Stream>? _unpack;

    private InputFile(string name, Stream file, CancellationToken cancellation) =>
        (Name, _file, StoredBytes, Cancellation) = (name, file, file.Length, cancellation);

    public string Name { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>A folder has no content of its own.</summary>
    public bool IsFolder => _file == Stream.Null;

    /// <summary>The size before any unpacking, which the limits go by.</summary>
    public long StoredBytes { get; }

    /// <summary>What has been taken off, such as "gzip, ", to stand before the name of the format.</summary>
    public string Packing { get; private set; } = "";

    /// <summary>The share of the file that the current pass has read; null for a folder.</summary>
    public double? Progress => IsFolder ? null : (double)_file.Position / Math.Max(1, _file.Length);

    public static InputFile Open(string path, CancellationToken cancellation)
    {
        Stream file = Directory.Exists(path) ? Stream.Null : OpenRead(path);
        return file.CanSeek ? new InputFile(path, file, cancellation) : Spool(path, file, cancellation);
    }

    /// <summary>Copies a pipe to a temporary file, since finding the format takes more than one pass.</summary>
    public static InputFile Spool(string name, Stream pipe, CancellationToken cancellation) =>
        new(name, Copy(pipe), cancellation);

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

    /// <summary>From now on the content is what the gzip holds.</summary>
    public void Gunzip() => Unpack("gzip", () => new GZipStream(_file, CompressionMode.Decompress, leaveOpen: true));

    /// <summary>From now on the content is one file of the zip, which <see cref="Seekable"/> gave.</summary>
    public void Unzip(ZipArchiveEntry entry) => Unpack($"{Words.Quote(entry.FullName)} in a zip", entry.Open);

    /// <summary>Starts a pass over the content.</summary>
    public Stream OpenContent()
    {
        _file.Position = 0;
        return _unpack is null
            ? new ContentStream(this, _file)
            : new ContentStream(this, _unpack(), Limits.UnpackedBytes(StoredBytes));
    }

    /// <summary>The content, for a format that jumps about in it. The caller must not dispose the stream.</summary>
    public Stream Seekable()
    {
        if (_unpack is not null)
        {
            using Stream packed = _file;
            (_file, _unpack) = (Copy(OpenContent()), null);
        }

        _file.Position = 0;
        return _file;
    }

    /// <summary>Makes another pass in the midst of one, which then goes on where it was.</summary>
    public T Aside<T>(Func<T> pass)
    {
        long position = _file.Position;
        T result = pass();
        _file.Position = position;
        return result;
    }

    /// <summary>Calls a library that has no exception of its own: damage is whatever its parsing trips over.</summary>
    public T Guard<T>(string kind, Func<T> read)
    {
        try
        {
            Cancellation.ThrowIfCancellationRequested();
            return read();
        }
        catch (Exception damage) when (damage is not (UserException or OperationCanceledException))
        {
            throw Unsupported($"a damaged {kind}, or one of a kind that the tool cannot read", damage);
        }
    }

    /// <inheritdoc cref="Guard"/>
    public IEnumerable<T> GuardEach<T>(string kind, IEnumerable<T> source)
    {
        using IEnumerator<T> items = source.GetEnumerator();
        for (Func<bool> next = items.MoveNext; Guard(kind, next);)
        {
            yield return items.Current;
        }
    }

    public UserException Unsupported(string kind, Exception? cause = null) =>
        new($"{Name} is {kind}. Save the table as CSV, TSV or plain .xlsx.", cause);

    public void Dispose() => _file.Dispose();

    private static FileStream Copy(Stream source)
    {
        using (source)
        {
            var copy = new FileStream(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 4096);

            // The open handle keeps the bytes, and however the process ends, nothing is left behind.
            File.Delete(copy.Name);
            source.CopyTo(copy);
            return copy;
        }
    }

    private void Unpack(string packing, Func<Stream> open)
    {
        Seekable();
        (Packing, _unpack) = ($"{Packing}{packing}, ", () => Guard("archive", open));
    }
}
