namespace UnitMf.ML.AspNetCore;

/// <summary>The model's zip, which another process may be writing, replacing or deleting at any moment.</summary>
internal sealed class ModelFile(string path)
{
    /// <summary>A zip ends with its entries' checksums, which tell apart files of one size and time.</summary>
    private const int TailBytes = 4096;

    private (long Length, DateTime Written, string Tail)? _lastRead;

    public string Path => path;

    /// <summary>The file's bytes and time, or null if it has not changed since they were last returned.</summary>
    /// <remarks>Opening the path each time follows renames and links, where a file system watcher would not.</remarks>
    public (byte[] Bytes, DateTime WrittenUtc)? ReadIfChanged()
    {
        // Forgotten until the read succeeds, so that a file which comes back after a failure counts as new.
        var previous = _lastRead;
        _lastRead = null;

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        long length = file.Length;
        if (length > Array.MaxLength)
        {
            throw new InvalidDataException($"The file has {length} bytes, which is more than any model takes.");
        }

        DateTime written = File.GetLastWriteTimeUtc(file.SafeFileHandle);
        var stamp = (length, written, Convert.ToBase64String(Last(TailBytes)));
        byte[]? bytes = stamp == previous ? null : Last(length);
        _lastRead = stamp;
        return bytes is null ? null : (bytes, written);

        byte[] Last(long count)
        {
            byte[] buffer = new byte[Math.Min(count, length)];
            file.Position = length - buffer.Length;
            file.ReadExactly(buffer);
            return buffer;
        }
    }
}
