using System.Diagnostics;
using System.IO.Compression;
using System.IO.Hashing;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>
/// A job's last checkpoint, as a zip on the coordinator's disk. It is replaced in one step, so a crash at any moment
/// leaves a whole one.
/// </summary>
internal sealed class CheckpointFile : ICheckpoints, IDisposable
{
    private const string HeaderEntry = "job", SolverEntry = "solver";

    private readonly TimeSpan _interval;
    private readonly DirectoryInfo? _temporary;
    private readonly FileStream _lock;
    private readonly string _path;
    private Header? _header;
    private long _lastSaved;

    public CheckpointFile(string? folder, TimeSpan interval)
    {
        _interval = interval;
        _temporary = folder is null ? Directory.CreateTempSubdirectory("unitmf-") : null;
        _path = Path.Combine((_temporary ?? Directory.CreateDirectory(folder!)).FullName, "checkpoint.zip");

        // This also shows before any work that the folder can be written to.
        try
        {
            _lock = new FileStream(
                $"{_path}.lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException taken)
        {
            throw new IOException($"{taken.Message} Give each running job a CheckpointFolder of its own.", taken);
        }
    }

    public Checkpoint? Latest { get; private set; }

    public bool IsDue => Stopwatch.GetElapsedTime(_lastSaved) >= _interval;

    /// <summary>The vector width that the checkpoint was made with, if there is one.</summary>
    public VectorWidth? Width => File.Exists(_path) ? Read<Header>(HeaderEntry).Width : null;

    /// <summary>Finds where a job stands.</summary>
    /// <param name="identity">All that decides the job's result, but for the width.</param>
    /// <param name="width">Its vector width.</param>
    /// <exception cref="ArgumentException">The checkpoint is another job's, or damaged.</exception>
    public CheckpointFile Open<T>(T identity, VectorWidth width)
    {
        var hash = new XxHash3();
        var bytes = new Chunks();
        Wire.Write(identity, bytes);
        for (int chunk = 0; chunk < bytes.Count; chunk++)
        {
            hash.Append(bytes[chunk].Span);
        }

        _header = new Header(hash.GetCurrentHashAsUInt64(), width);
        Latest = !File.Exists(_path) ? null
            : Read<Header>(HeaderEntry) == _header ? Read<Checkpoint>(SolverEntry)
            : throw new ArgumentException(
                $"{_path} is another job's checkpoint: the files, options, seed or package version differ. To resume " +
                "it, give the same again, with a fixed seed. To start anew, delete it or choose another folder.");
        _lastSaved = Stopwatch.GetTimestamp();
        return this;
    }

    public SideState ReadUsers(int partition) => Read<SideState>($"users {partition}");

    public void Save(Checkpoint checkpoint, IEnumerable<SideState> users)
    {
        using (FileStream file = File.Create($"{_path}.new"))
        {
            using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
            {
                Write(zip, HeaderEntry, _header);
                Write(zip, SolverEntry, checkpoint);
                foreach ((int partition, SideState state) in users.Index())
                {
                    Write(zip, $"users {partition}", state);
                }
            }

            file.Flush(flushToDisk: true);
        }

        File.Move($"{_path}.new", _path, overwrite: true);
        _lastSaved = Stopwatch.GetTimestamp();
    }

    /// <summary>Frees the folder for the next job.</summary>
    public void Delete() => File.Delete(_path);

    public void Dispose()
    {
        File.Delete($"{_path}.new");
        _lock.Dispose();
        _temporary?.Delete(recursive: true);
    }

    private static void Write<T>(ZipArchive zip, string name, T value)
    {
        using Stream entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
        Wire.Write(value, entry);
    }

    private T Read<T>(string name)
    {
        try
        {
            using ZipArchive zip = ZipFile.OpenRead(_path);
            ZipArchiveEntry entry = zip.GetEntry(name) ?? throw new InvalidDataException();
            using Stream content = entry.Open();
            byte[] bytes = new byte[entry.Length];
            content.ReadExactly(bytes);

            // .NET does not check an entry's checksum.
            return Crc32.HashToUInt32(bytes) == entry.Crc32 ? Wire.Read<T>(bytes) : throw new InvalidDataException();
        }
        catch (Exception damage) when (damage is InvalidDataException or EndOfStreamException)
        {
            throw new ArgumentException($"{_path} is damaged. Delete it, and the job starts anew.", damage);
        }
    }

    private sealed record Header(ulong Job, VectorWidth Width);
}
