using System.IO.Compression;

namespace UnitMf.ML.Cli.Files;

/// <summary>One pass over a file's bytes, which stops at a size limit, at damage and at Ctrl-C.</summary>
internal sealed class ContentStream(InputFile file, Stream source, long limit) : Stream
{
    private long _position;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => _position; set => throw new NotSupportedException(); }

    public override int Read(byte[] buffer, int offset, int count)
    {
        file.Cancellation.ThrowIfCancellationRequested();
        try
        {
            int read = source.Read(buffer, offset, count);
            _position += read;
            return _position <= limit ? read : throw Limits.UnpacksTooLarge(file.Name, "unpack it first");
        }
        catch (InvalidDataException damage)
        {
            throw new UserException($"{file.Name} is a damaged or incomplete gzip file. Get a new copy.", damage);
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        // The file itself stays open for the next pass.
        (source as GZipStream)?.Dispose();
        base.Dispose(disposing);
    }
}
