namespace UnitMf.ML.Service;

/// <summary>Keeps the last good model, and swaps in a new one only after it has loaded and scored.</summary>
/// <remarks>
/// <c>PredictionEnginePool</c>'s own <c>watchForChanges</c> misses a file that is renamed into place or written slowly.
/// </remarks>
internal sealed partial class ModelWatcher : BackgroundService
{
    private readonly ModelFile _file;
    private readonly TimeSpan _interval;
    private readonly ILogger _log;
    private volatile ModelStatus _status;

    public ModelWatcher(ModelFile file, TimeSpan interval, ILogger<ModelWatcher> log)
    {
        (_file, _interval, _log) = (file, interval, log);
        _status = Load(file.ReadIfChanged()!);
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
        try
        {
            if (_file.ReadIfChanged() is { } zip)
            {
                _status = Load(zip);
            }
        }
        catch (Exception problem)
        {
            // Whatever is wrong with the file, the model in memory is still good.
            if (problem.Message != _status.Refusal)
            {
                LogRefused(_log, _file.Path, _status.Model.Version, problem.Message);
                _status = _status with { Refusal = problem.Message };
            }
        }
    }

    private ModelStatus Load(byte[] zip)
    {
        var model = ServedModel.Load(zip);
        LogLoaded(_log, model.Parameters.Method, model.Version, _file.Path);
        return new ModelStatus(model, Refusal: null);
    }

    [LoggerMessage(LogLevel.Information, "Serving the {Method} model {Version} from {Path}.")]
    private static partial void LogLoaded(ILogger log, string method, string version, string path);

    [LoggerMessage(LogLevel.Warning, "Refused {Path}, and kept the model {Version}. {Cause}")]
    private static partial void LogRefused(ILogger log, string path, string version, string cause);
}

/// <summary>The model in use, and why the file that is now on disk was refused, if it was.</summary>
internal sealed record ModelStatus(ServedModel Model, string? Refusal);
