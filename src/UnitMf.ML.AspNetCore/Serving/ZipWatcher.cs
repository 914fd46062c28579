using Microsoft.Extensions.Logging;

namespace UnitMf.ML.AspNetCore;

/// <summary>Holds the newest good zip at a path: one that has loaded, scored and passed the caller's check.</summary>
internal sealed partial class ZipWatcher
{
    private readonly ModelFile _file;
    private readonly Action<UnitMfModelParameters>? _check;
    private readonly ModelMetrics _metrics;
    private readonly ILogger _log;

    /// <summary>Loads the first zip, and throws if it is not good, since there is none to fall back on.</summary>
    public ZipWatcher(ModelFile file, Action<UnitMfModelParameters>? check, ModelMetrics metrics, ILogger log)
    {
        (_file, _check, _metrics, _log) = (file, check, metrics, log);
        Newest = Load(file.ReadIfChanged()!.Value);
    }

    public ServedModel Newest { get; private set; }

    /// <summary>Why the file that is now at the path was refused, if it was.</summary>
    public string? Refusal { get; private set; }

    public void Look()
    {
        (byte[], DateTime)? zip = null;
        try
        {
            if ((zip = _file.ReadIfChanged()) is not null)
            {
                (Newest, Refusal) = (Load(zip.Value), null);
                _metrics.CountReload(loaded: true);
            }
        }
        catch (Exception problem)
        {
            // Whatever is wrong with the file, the model in memory is still good. A missing file fails at every look.
            if (zip is not null || problem.Message != Refusal)
            {
                LogRefused(_file.Path, Newest.ZipHash, problem.Message);
                _metrics.CountReload(loaded: false);
                Refusal = problem.Message;
            }
        }
    }

    private ServedModel Load((byte[] Bytes, DateTime WrittenUtc) zip)
    {
        var model = ServedModel.Load(zip.Bytes, zip.WrittenUtc);
        _check?.Invoke(model.Parameters);
        LogLoaded(model.Parameters.Method, model.ZipHash, _file.Path);
        return model;
    }

    [LoggerMessage(LogLevel.Information, "Loaded the {Method} model {Version} from {Path}.")]
    private partial void LogLoaded(string method, string version, string path);

    [LoggerMessage(LogLevel.Warning, "Refused {Path}, and kept the model {Version}. {Cause}")]
    private partial void LogRefused(string path, string version, string cause);
}
