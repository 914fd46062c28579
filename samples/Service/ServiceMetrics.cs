using System.Diagnostics.Metrics;

namespace UnitMf.ML.Service;

/// <summary>What the service reports to <c>dotnet-counters</c>, OpenTelemetry or any other listener.</summary>
internal sealed class ServiceMetrics
{
    private readonly Meter _meter;
    private readonly Counter<long> _scores;
    private readonly Counter<long> _fallbacks;
    private readonly Counter<long> _reloads;

    public ServiceMetrics(IMeterFactory meters)
    {
        _meter = meters.Create("UnitMf.ML.Service");
        _scores = _meter.CreateCounter<long>("unitmf.scores", "{score}", "The scores in all answers.");
        _fallbacks = _meter.CreateCounter<long>("unitmf.fallbacks", "{score}", "The scores of an unknown id.");
        _reloads = _meter.CreateCounter<long>("unitmf.model.reloads", "{zip}", "The zips that came after the first.");
    }

    public void CountScores(string route, IScored answer)
    {
        (long scores, long fallbacks) = (0, 0);
        foreach (bool fallback in answer.Fallbacks)
        {
            scores++;
            fallbacks += fallback ? 1 : 0;
        }

        var tag = KeyValuePair.Create<string, object?>("http.route", route);
        _scores.Add(scores, tag);
        _fallbacks.Add(fallbacks, tag);
    }

    public void CountReload(bool loaded) =>
        _reloads.Add(1, KeyValuePair.Create<string, object?>("outcome", loaded ? "loaded" : "refused"));

    /// <summary>Goes by the file's time, so that a restart does not make an old model look new.</summary>
    public void ObserveAge(Func<DateTime> writtenUtc) => _meter.CreateObservableGauge(
        "unitmf.model.age",
        () => (DateTime.UtcNow - writtenUtc()).TotalSeconds,
        "s",
        "The time since the zip in use was written.");
}

/// <summary>An answer that holds scores.</summary>
internal interface IScored
{
    /// <summary>For each score, whether an id was unknown to the model.</summary>
    IEnumerable<bool> Fallbacks { get; }
}
