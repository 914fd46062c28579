using Microsoft.Extensions.Diagnostics.Metrics.Testing;

namespace UnitMf.ML.AspNetCore.Tests;

public sealed class MetricsTests() : ServiceTest(Zip.Smf.Bytes)
{
    [Theory]
    [InlineData("/score", """{"pairs": [{"user": "u1", "item": "i1"}, {"user": "u1", "item": "new"}]}""", 2, 1)]
    [InlineData("/interval?user=new&item=i1", null, 1, 1)]
    [InlineData("/explain?user=u1&item=i1", null, 1, 0)]
    [InlineData("/recommend", """{"user": "u1", "candidates": ["i1", "i2", "new"]}""", 3, 1)]
    [InlineData("/recommend/batch", """{"users": ["u1", "u2", "new"], "count": 2}""", 6, 2)]
    [InlineData("/assign", """{"places": {"i1": 3, "new": 1}}""", 4, 1)]
    public async Task Scores_and_fallbacks_are_counted_by_route(string url, string? body, long scores, long fallbacks)
    {
        using MetricCollector<long> all = Service.Collect<long>("unitmf.scores");
        using MetricCollector<long> unknown = Service.Collect<long>("unitmf.fallbacks");

        (await Service.Send(url, body)).Dispose();

        Assert.Equal((scores, fallbacks), (all.LastMeasurement?.Value, unknown.LastMeasurement?.Value));
        Assert.Equal(url.Split('?')[0], Assert.Single(all.GetMeasurementSnapshot()).Tags["http.route"]);
    }

    [Fact]
    public async Task Reloads_are_counted_by_outcome_and_the_age_is_that_of_the_zip_in_use()
    {
        using MetricCollector<long> reloads = Service.Collect<long>("unitmf.model.reloads");
        using MetricCollector<double> age = Service.Collect<double>("unitmf.model.age");

        Service.RenameIntoPlace(Zip.Biases.Bytes, DateTime.UtcNow.AddDays(-30));
        await Service.Until(Zip.Biases);
        Service.RenameIntoPlace([1]);
        await Service.Until(Zip.Biases, "cut short");
        Service.RenameIntoPlace([2]);
        await reloads.WaitForMeasurementsAsync(3, TimeSpan.FromMinutes(1));
        age.RecordObservableInstruments();

        Assert.Equal(["loaded", "refused", "refused"], reloads.GetMeasurementSnapshot().Select(m => m.Tags["outcome"]));
        Assert.Equal(30, TimeSpan.FromSeconds(age.LastMeasurement!.Value).Days);
    }
}
