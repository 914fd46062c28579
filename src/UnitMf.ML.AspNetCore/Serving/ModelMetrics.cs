using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace UnitMf.ML.AspNetCore;

/// <summary>What one model reports. Its measurements carry its name, if it has one.</summary>
internal sealed class ModelMetrics(ServiceMetrics instruments, string name)
{
    private volatile Func<ModelStatus>? _status;

    /// <summary>Lets the gauges see the model.</summary>
    public void Observe(Func<ModelStatus> status) => _status = status;

    public IEnumerable<Measurement<T>> Measure<T>(Func<ModelStatus, T?> measure)
        where T : struct => _status is { } status && measure(status()) is { } value ? [new(value, Tags())] : [];

    /// <param name="route">The route's pattern, with any prefix.</param>
    /// <param name="fallbacks">For each score in an answer, whether an id was unknown to the model.</param>
    public void CountScores(string? route, IEnumerable<bool> fallbacks)
    {
        (long scores, long unknown) = (0, 0);
        foreach (bool fallback in fallbacks)
        {
            scores++;
            unknown += fallback ? 1 : 0;
        }

        TagList tags = Tags("http.route", route);
        instruments.Scores.Add(scores, tags);
        instruments.Fallbacks.Add(unknown, tags);
    }

    public void CountReload(bool loaded) => instruments.Reloads.Add(1, Tags("outcome", loaded ? "loaded" : "refused"));

    public void CountRead(Exception? failure) => instruments.Reads.Add(
        1, Tags("outcome", failure switch { null => "ok", BadRowException => "bad_row", _ => "failed" }));

    private TagList Tags() => name is "" ? default : new() { { "unitmf.model", name } };

    private TagList Tags(string key, string? value)
    {
        TagList tags = Tags();
        tags.Add(key, value);
        return tags;
    }
}
