using Microsoft.ML.Data;
using UnitMf.ML.Tests.Evaluation;

namespace UnitMf.ML.Tests.Preparation;

public sealed class AggregationTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Claims_become_an_efficiency_and_a_trial_count_under_the_callers_id_columns()
    {
        Claim[] claims =
            [new("ana", 7, true), new("bo", 7, false), new("ana", 7, false), new("ana", 8, true), new("ana", 7, true)];

        IDataView cells = _ml.Data.ClaimsToEfficiency(claims.View(), "Approved", "Artist", "Department");

        Assert.Equal(["ana", "bo", "ana"], cells.GetColumn<string>("Artist"));
        Assert.Equal(["7", "7", "8"], cells.GetColumn<string>("Department"));
        Assert.Equal([2f / 3, 0, 1], cells.GetColumn<float>("Label"));
        Assert.Equal([3, 1, 1], cells.GetColumn<float>("Trials"));
    }

    [Fact]
    public void A_score_at_or_above_the_pass_mark_is_an_approved_claim()
    {
        IDataView scores = Log(("a", "x", 0.9f, 0), ("a", "x", 0.89f, 0), ("a", "x", float.NaN, 0), ("a", "x", 1, 0));

        IDataView claims = _ml.Data.ScoresToClaims(scores, passMark: 0.9, scoreColumnName: "Clicks");

        Assert.Equal([true, false, true], claims.GetColumn<bool>("Approved"));
        Assert.Equal([Cell("a", "x", 2f / 3, 3)], CellViews.Read(_ml.Data.ClaimsToEfficiency(claims)));
    }

    [Fact]
    public void Whole_number_scores_work_too()
    {
        IDataView scores = new Claim[] { new("a", 89, false), new("a", 90, false) }.View();

        IDataView claims = _ml.Data.ScoresToClaims(scores, 89.5, "Department", "Passed");

        Assert.Equal([false, true], claims.GetColumn<bool>("Passed"));
        Assert.Equal(["Artist", "Department", "Approved", "Passed"], claims.Schema.Select(column => column.Name));
    }

    [Fact]
    public void Clicks_and_impressions_are_summed_before_they_are_divided()
    {
        IDataView log = Log(("a", "x", 1, 2), ("b", "x", 0, 0), ("a", "x", 4, 98), ("b", "y", 0, 5));

        Assert.Equal([Cell("a", "x", 0.05f, 100), Cell("b", "y", 0, 5)], CellViews.Read(_ml.Data.ClicksToRates(log)));
    }

    [Fact]
    public void Counts_become_a_share_of_the_users_largest_total()
    {
        IDataView log = Log(("a", "x", 3, 0), ("a", "y", 4, 0), ("a", "x", 5, 0), ("b", "x", 0, 0));

        Assert.Equal([1, 0.5f, 0], _ml.Data.CountsToShares(log, "Clicks").GetColumn<float>("Label"));
        Assert.Equal([1, 0.5f, 1], _ml.Data.CountsToShares(log, countColumnName: null).GetColumn<float>("Label"));
    }

    [Fact]
    public void Rows_with_a_missing_number_or_id_are_skipped_and_logged()
    {
        var messages = new List<string>();
        _ml.Log += (_, log) => messages.Add(log.Message);

        IDataView cells = _ml.Data.ClicksToRates(
            Log(("a", "x", 1, 2), ("", "x", 1, 1), ("a", "x", float.NaN, 1), ("a", "x", 1, float.NaN)));

        Assert.Equal([Cell("a", "x", 0.5f, 2)], CellViews.Read(cells));
        Assert.Contains(messages, message => message.Contains("Skipped 3 ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("claims", 85, 0, "'Clicks'", "ScoresToClaims")]
    [InlineData("rates", 3, 2, "'Clicks'", "3")]
    [InlineData("rates", -1, 2, "'Clicks'", "-1")]
    [InlineData("rates", 0, float.PositiveInfinity, "'Impressions'", "Infinity")]
    [InlineData("shares", -2, 0, "'Clicks'", "-2")]
    public void A_bad_number_is_named(string kind, float first, float second, string column, string detail)
    {
        IDataView log = Log(("a", "x", 1, 1), ("a", "y", first, second));

        var error = Assert.ThrowsAny<ArgumentException>(() => kind switch
        {
            "claims" => _ml.Data.ClaimsToEfficiency(log, "Clicks"),
            "rates" => _ml.Data.ClicksToRates(log),
            _ => _ml.Data.CountsToShares(log, "Clicks"),
        });

        Assert.Contains(column, error.Message);
        Assert.Contains(detail, error.Message);
    }

    [Fact]
    public void Memory_follows_the_cells_and_not_the_events()
    {
        Claim[] claims = [new("ana", 1, true), new("bo", 2, false)];
        long Allocated(int events)
        {
            IDataView log = _ml.Data.LoadFromEnumerable(Enumerable.Range(0, events).Select(i => claims[i % 2]));
            long before = GC.GetAllocatedBytesForCurrentThread();
            _ml.Data.ClaimsToEfficiency(log, userColumnName: "Artist", itemColumnName: "Department");
            _ml.Data.FilterCells(
                log, 2, userColumnName: "Artist", itemColumnName: "Department", trialsColumnName: null);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        long few = Allocated(100);

        Assert.InRange(Allocated(500_000), 0, few + 100_000);
    }

    private static IDataView Log(params (string User, string Item, float Clicks, float Impressions)[] rows) =>
        rows.Select(row => new Showing(row.User, row.Item, row.Clicks, row.Impressions)).View();

    private static Cell Cell(string user, string item, float label, float trials) =>
        new() { User = user, Item = item, Label = label, Trials = trials };

    private sealed record Claim(string Artist, int Department, bool Approved);

    private sealed record Showing(string User, string Item, float Clicks, float Impressions);
}
