using System.Buffers.Binary;
using System.Security.Cryptography;
using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Persistence;

/// <summary>
/// A model's bytes: a signature, a format version, the body and a checksum, as docs/model-format.md describes. This
/// outer layer is the same in every version, so that any release can tell a newer model from a damaged one.
/// </summary>
internal static class ModelEnvelope
{
    public const int Version = 3;

    private const int HeaderSize = 8;
    private const int ChecksumSize = SHA256.HashSizeInBytes;

    private static ReadOnlySpan<byte> Signature => "UMFM"u8;

    /// <summary>The number of a model's bytes, and what writes them into room for exactly that many.</summary>
    public static (long Length, Action<Span<byte>> Write) Encode(BoundModel model)
    {
        ModelState state = model.Model.State;
        PairList? pairs = state.Tried.ToList(state.Users.Count, state.Items.Count);
        return (WriteTo(Stream.Null) + ChecksumSize, Fill);

        unsafe void Fill(Span<byte> bytes)
        {
            fixed (byte* first = bytes)
            {
                using var stream = new UnmanagedMemoryStream(first, bytes.Length, bytes.Length, FileAccess.Write);
                WriteTo(stream);
            }

            SHA256.HashData(bytes[..^ChecksumSize], bytes[^ChecksumSize..]);
        }

        long WriteTo(Stream stream)
        {
            var writer = new ByteWriter(stream);
            writer.WriteValues(Signature);
            writer.WriteValues(Version);
            ModelBodyWriter.Write(writer, model, pairs);
            return writer.Length;
        }
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or come from a newer release.</exception>
    public static BoundModel Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderSize + ChecksumSize || !bytes.StartsWith(Signature))
        {
            throw Damaged("It does not start as a model does.");
        }

        if (!SHA256.HashData(bytes[..^ChecksumSize]).AsSpan().SequenceEqual(bytes[^ChecksumSize..]))
        {
            throw Damaged("Its checksum does not match.");
        }

        uint version = BinaryPrimitives.ReadUInt32LittleEndian(bytes[Signature.Length..]);
        if (version > Version)
        {
            throw new InvalidDataException(
                $"The UnitMf model has format version {version}, which is newer than the version {Version} that this " +
                "release reads. Upgrade the UnitMf.ML package.");
        }

        try
        {
            ByteReader.Require(version > 0, "There is no format version 0.");
            return ModelBodyReader.Read(new ByteReader(bytes[HeaderSize..^ChecksumSize]), (int)version);
        }
        catch (InvalidDataException problem)
        {
            throw Damaged(problem.Message);
        }
        catch (NotSupportedException novelty)
        {
            throw new InvalidDataException($"The UnitMf model has {novelty.Message}. Upgrade the UnitMf.ML package.");
        }
    }

    public static InvalidDataException Damaged(string problem) =>
        new($"The UnitMf model is damaged. {problem} Restore the file from a good copy, or train the model again.");
}
