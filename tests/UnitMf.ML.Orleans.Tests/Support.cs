using System.Globalization;
using UnitMf.ML.Data;
using UnitMf.ML.Persistence;
using UnitMf.ML.Trainers;

// Each test has several processes of its own, which must answer each other's probes in time.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace UnitMf.ML.Cluster.Tests;

/// <summary>A test that needs the Redis which <c>UNITMF_REDIS</c> names.</summary>
public sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() =>
        Skip = Address is null ? "Set UNITMF_REDIS to a running Redis, such as 127.0.0.1:6379." : null;

    public static string? Address => Environment.GetEnvironmentVariable("UNITMF_REDIS");
}

/// <summary>A test that needs a POSIX shell.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no ulimit." : null;
}

/// <summary>A folder for files of synthetic cells, and the ways to fit them.</summary>
public abstract class ClusterTest : IDisposable
{
    private readonly CancellationTokenSource _deadline = new(TimeSpan.FromMinutes(5));

    protected ClusterTest() => Ml.Log += (_, entry) => Log.Enqueue(entry.RawMessage);

    protected DirectoryInfo Folder { get; } = Directory.CreateTempSubdirectory("unitmf-test-");

    protected MLContext Ml { get; } = new(seed: 1);

    protected System.Collections.Concurrent.ConcurrentQueue<string> Log { get; } = [];

    /// <summary>Ends a test that hangs.</summary>
    protected CancellationToken Deadline => _deadline.Token;

    /// <summary>Keeps this test's cluster apart from the others in the Redis that they share.</summary>
    protected string ClusterName { get; } = $"test-{Guid.NewGuid():N}";

    /// <summary>The flags with which the sample joins this test's cluster.</summary>
    protected string[] InRedis => ["--redis", RedisFactAttribute.Address!, "--name", ClusterName];

    public void Dispose()
    {
        _deadline.Dispose();
        Folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>All of a model, as its zip holds it.</summary>
    protected static byte[] Bits(UnitMfModelParameters model) => ModelText.Unpack(
        ModelText.Encode(new(model, new("User", IdKind.Text, Keys: null), new("Item", IdKind.Text, Keys: null))));

    protected string Cells(int users = 600, int cellsPerUser = 12, int items = 40, int factors = 4) =>
        SyntheticCells.Write(Folder, users, cellsPerUser, items, factors);

    protected string In(string name) => Path.Combine(Folder.FullName, name);

    protected string Save(string name, string text)
    {
        File.WriteAllText(In(name), text);
        return In(name);
    }

    protected async Task<(int ExitCode, string Output, string Error)> RunSampleAsync(params string[] arguments)
    {
        await using var sample = SampleProcess.Start(arguments);
        return await sample.WaitForExitAsync(Deadline);
    }

    private protected Trainer Create(string method, Action<UnitMfOptions, IVariationalOptions>? configure = null)
    {
        return method == "SMF"
            ? Of(Ml.Regression.Trainers.Smf(Set(new SmfTrainer.Options())))
            : Of(Ml.Regression.Trainers.Emf(Set(new EmfTrainer.Options())));

        T Set<T>(T options)
            where T : UnitMfOptions, IVariationalOptions
        {
            (options.TrialsColumnName, options.NumberOfPartitions, options.CancellationToken) = ("Trials", 5, Deadline);
            configure?.Invoke(options, options);
            return options;
        }

        Trainer Of<TModel>(UnitMfTrainer<TModel> trainer)
            where TModel : UnitMfModelParameters => new(
                file => trainer.Fit(Ml.Data.LoadFromEnumerable(File.ReadLines(file).Skip(1).Select(Row.Parse))).Model,
                async (cluster, job) => (await cluster.FitAsync(trainer, job)).Model);
    }

    internal sealed record Trainer(
        Func<string, UnitMfModelParameters> FitHere,
        Func<ClusterCoordinator, ClusterJob, Task<UnitMfModelParameters>> FitOn);

    internal sealed record Row(string User, string Item, double Label, int Trials)
    {
        public static Row Parse(string line)
        {
            string[] fields = line.Split(',');
            return new(fields[0], fields[1], Number(2), (int)Number(3));

            double Number(int column) => double.Parse(fields[column], CultureInfo.InvariantCulture);
        }
    }
}

/// <summary>Hears progress at once, on the solver's thread.</summary>
internal sealed class Listener(Action<UnitMfProgress> hear) : IProgress<UnitMfProgress>
{
    public void Report(UnitMfProgress value) => hear(value);
}

/// <summary>Worker processes that end together.</summary>
internal sealed class WorkerGroup(int count, params string[] flags) : IAsyncDisposable
{
    public LocalWorker[] Each { get; } = [.. Enumerable.Range(0, count).Select(_ => new LocalWorker(flags))];

    public async ValueTask DisposeAsync()
    {
        foreach (LocalWorker worker in Each)
        {
            worker.Process.Kill();
            await worker.DisposeAsync();
        }
    }
}
