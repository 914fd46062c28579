using UnitMf.ML.Tests.Contract;

namespace UnitMf.ML.Tests.Evaluation;

/// <summary>A source may give its rows in a new order on each pass, as a query without ORDER BY does.</summary>
public class UnorderedSourceTests
{
    /// <summary>Every column follows from the label, so a row that was put together wrongly shows.</summary>
    private static readonly Row[] s_rows =
        [.. Enumerable.Range(1, 120).Select(n => new Row($"{n % 12}", $"{n / 12}", n / 128f, n, Weight: 2 * n))];

    private readonly MLContext _ml = new(seed: 1);
    private readonly Random _random = new(1);

    private IDataView Source => _ml.Data.LoadFromEnumerable(s_rows.OrderBy(_ => _random.Next()));

    [Fact]
    public void Splits_keep_each_row_whole() => Assert.All(
        _ml.Data.SplitCells(Source, SplitProtocol.KFold(3), seed: 1),
        split => Assert.Equal(s_rows, Read(split.TrainSet).Concat(Read(split.TestSet)).OrderBy(row => row.Label)));

    [Fact]
    public void Filters_keep_each_row_whole() => Assert.Equal(
        s_rows[49..], Read(_ml.Data.FilterCells(Source, minimumTrials: 50).Data).OrderBy(row => row.Label));

    [Fact]
    public void Comparisons_and_searches_measure_each_row_against_its_own_score()
    {
        // This "model" reads the answer off a column that the comparison itself has no use for.
        var oracle = _ml.Transforms.Expression("Score", "weight => weight / 256", "Weight");

        MethodResult result = _ml.Regression.CompareUnitMf(Source, [new("oracle", oracle)]).Methods[0];
        var search = _ml.Regression.SearchUnitMf(Source, [0], _ => oracle);

        Assert.Equal(0, result.Test(metrics => metrics.RootMeanSquaredError).Mean);
        Assert.Equal(0, search.Best.ValidationRootMeanSquaredError.Mean);
    }

    private static Row[] Read(IDataView view)
    {
        var rows = Views.Ml.Data.CreateEnumerable<Fields>(view, reuseRowObject: true);
        return [.. rows.Select(row => new Row(row.User, row.Item, row.Label, row.Trials, row.Weight))];
    }

    private sealed class Fields
    {
        public string User { get; set; } = "";

        public string Item { get; set; } = "";

        public float Label { get; set; }

        public float Trials { get; set; }

        public float Weight { get; set; }
    }
}
