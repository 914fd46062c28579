namespace UnitMf.ML.Service;

/// <summary>Keeps the last good model, and swaps in a new one only after it has loaded and scored.</summary>
/// <remarks>
/// <c>PredictionEnginePool</c>'s own <c>watchForChanges</c> misses a file that is renamed into place or written slowly.
/// </remarks>
internal sealed partial class ModelWatcher : BackgroundService
{
    private readonly ModelFile _file;
    private readonly TimeSpan _interval;
    private readonly ServiceMetrics _metrics;
    private readonly ILogger _log;
    private volatile ModelStatus _status;

    public ModelWatcher(ModelFile file, TimeSpan interval, ServiceMetrics metrics, ILogger<ModelWatcher> log)
    {
        (_file, _interval, _metrics, _log) = (file, interval, metrics, log);
        _status = Load(file.ReadIfChanged()!.Value);
        metrics.ObserveAge(() => _status.WrittenUtc);
    }

    public ModelStatus Status => _status;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(_interval);
        using CancellationTokenRegistration stop = stoppingToken.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            Poll();
        }
    }

    private void Poll()
    {
        (byte[], DateTime)? zip = null;
        try
        {
            if ((zip = _file.ReadIfChanged()) is not null)
            {
                ModelStatus next = Load(zip.Value);
                _metrics.CountReload(loaded: true);
                _status = next;
            }
        }
        catch (Exception problem)
        {
            // Whatever is wrong with the file, the model in memory is still good. A missing file fails at every look.
            if (zip is not null || problem.Message != _status.Refusal)
            {
                LogRefused(_log, _file.Path, _status.Model.Version, problem.Message);
                _metrics.CountReload(loaded: false);
                _status = _status with { Refusal = problem.Message };
            }
        }
    }

    private ModelStatus Load((byte[] Bytes, DateTime WrittenUtc) zip)
    {
        var model = ServedModel.Load(zip.Bytes);
        LogLoaded(_log, model.Parameters.Method, model.Version, _file.Path);
        return new ModelStatus(model, zip.WrittenUtc, Refusal: null);
    }

    [LoggerMessage(LogLevel.Information, "Serving the {Method} model {Version} from {Path}.")]
    private static partial void LogLoaded(ILogger log, string method, string version, string path);

    [LoggerMessage(LogLevel.Warning, "Refused {Path}, and kept the model {Version}. {Cause}")]
    private static partial void LogRefused(ILogger log, string path, string version, string cause);
}

/// <summary>The model in use, its zip's time, and why the file that is now on disk was refused, if it was.</summary>
internal sealed record ModelStatus(ServedModel Model, DateTime WrittenUtc, string? Refusal);
