using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace UnitMf.ML.AspNetCore;

/// <summary>The instruments that all of an app's models report to, for OpenTelemetry or any other listener.</summary>
internal sealed class ServiceMetrics
{
    private readonly Meter _meter;
    private readonly ConcurrentDictionary<string, ModelMetrics> _models = [];

    public ServiceMetrics(IMeterFactory meters)
    {
        _meter = meters.Create("UnitMf.ML.Service");
        Scores = _meter.CreateCounter<long>("unitmf.scores", "{score}", "The scores in all answers.");
        Fallbacks = _meter.CreateCounter<long>("unitmf.fallbacks", "{score}", "The scores of an unknown id.");
        Reloads = _meter.CreateCounter<long>("unitmf.model.reloads", "{zip}", "The zips that came after the first.");
        Reads = _meter.CreateCounter<long>("unitmf.source.reads", "{read}", "The looks at the source of outcomes.");

        // This goes by the file's time, so that a restart does not make an old model look new.
        AddGauge("unitmf.model.age", "s", "The time since the zip in use was written.", status =>
            SecondsSince(status.Model.WrittenUtc));
        AddGauge<double>("unitmf.model.growth", "1", "How much the data has grown since training.", status =>
            status.Model.Parameters.GrowthSinceFit);
        AddGauge("unitmf.source.age", "s", "The time since the source was last read to its end.", status =>
            SecondsSince(status.Source?.ReadUtc));
        AddGauge("unitmf.source.position", "{row}", "The last row of the source that is in the model.", status =>
            status.Source is null ? null : status.Model.Parameters.OutcomePosition);

        static double? SecondsSince(DateTime? utc) => (DateTime.UtcNow - utc)?.TotalSeconds;
    }

    public Counter<long> Scores { get; }

    public Counter<long> Fallbacks { get; }

    public Counter<long> Reloads { get; }

    public Counter<long> Reads { get; }

    public ModelMetrics For(string name) => _models.GetOrAdd(name, _ => new(this, name));

    private void AddGauge<T>(string name, string unit, string description, Func<ModelStatus, T?> measure)
        where T : struct => _meter.CreateObservableGauge(
            name, () => _models.Values.SelectMany(model => model.Measure(measure)), unit, description);
}
