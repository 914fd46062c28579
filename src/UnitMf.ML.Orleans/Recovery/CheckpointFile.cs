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
    public const string Name = "checkpoint.zip";

    private const string HeaderEntry = "job", SolverEntry = "solver";

    private readonly TimeSpan _interval;
    private readonly FileStream _lock;
    private readonly string _path;
    private DirectoryInfo? _temporary;
    private Header? _header;
    private long _lastSaved;

    public CheckpointFile(string? folder, TimeSpan interval)
    {
        _interval = interval;
        _temporary = folder is null ? Directory.CreateTempSubdirectory("unitmf-") : null;
        Folder = Path.GetFullPath(folder ?? _temporary!.FullName);
        _path = Path.Combine(Folder, Name);

        // This also shows before any work that the folder can be written to.
        try
        {
            Directory.CreateDirectory(Folder);
            _lock = new FileStream(
                $"{_path}.lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (Exception failure) when (WriteFailure.Describe(failure) is { } cause)
        {
            throw new IOException($"{cause} Give each running job a writable CheckpointFolder of its own.", failure);
        }
    }

    public string Folder { get; }

    public bool Exists => File.Exists(_path);

    public Checkpoint? Latest { get; private set; }

    public bool IsDue => Stopwatch.GetElapsedTime(_lastSaved) >= _interval;

    /// <summary>The vector width that the checkpoint was made with, if there is one.</summary>
    public VectorWidth? Width => Exists ? Read<Header>(HeaderEntry).Width : null;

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
        Latest = !Exists ? null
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
        try
        {
            WriteDraft(checkpoint, users);
        }
        catch (Exception failure) when (failure is not ClusterException && WriteFailure.Describe(failure) is { } cause)
        {
            throw new IOException($"A checkpoint could not be written. {cause} Make room in {Folder}.", failure);
        }

        File.Move($"{_path}.new", _path, overwrite: true);
        _lastSaved = Stopwatch.GetTimestamp();
    }

    /// <summary>Lets even a temporary checkpoint outlive the job.</summary>
    public void Keep() => _temporary = null;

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

    private void WriteDraft(Checkpoint checkpoint, IEnumerable<SideState> users)
    {
        using FileStream file = File.Create($"{_path}.new");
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
