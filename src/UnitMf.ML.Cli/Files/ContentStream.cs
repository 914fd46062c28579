using System.IO.Compression;

namespace UnitMf.ML.Cli.Files;

/// <summary>A file's bytes, which stop at a size limit, at damage and at Ctrl-C.</summary>
internal sealed class ContentStream(InputFile file, Stream source, long limit = long.MaxValue) : Stream
{
    private long _total;

    public override bool CanRead => true;

    public override bool CanSeek => source.CanSeek;

    public override bool CanWrite => false;

    public override long Length => source.Length;

    public override long Position { get => source.Position; set => source.Position = value; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        file.Cancellation.ThrowIfCancellationRequested();
        try
        {
            int read = source.Read(buffer, offset, count);
            return (_total += read) <= limit ? read : throw Limits.UnpacksTooLarge(file.Name, "unpack it first");
        }
        catch (InvalidDataException damage)
        {
            string kind = source is GZipStream ? "gzip" : "zip";
            throw new UserException($"{file.Name} is a damaged or incomplete {kind} file. Get a new copy.", damage);
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => source.Seek(offset, origin);

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        // The file itself stays open for the next pass.
        if (source is not FileStream)
        {
            source.Dispose();
        }

        base.Dispose(disposing);
    }
}
