using UnitMf.ML.Models;

namespace UnitMf.ML.Tests.Ids;

public class ColdScoresTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(512)]
    public void A_small_other_side_gives_the_exact_mean(int others)
    {
        var scores = new ColdScores(count: 3, others, (index, other) => index + other);

        Assert.Equal(2 + ((others - 1) / 2f), scores[2]);
    }

    [Theory]
    [InlineData(513, 2)]
    [InlineData(1024, 2)]
    [InlineData(5120, 10)]
    [InlineData(100_000, 5)]
    [InlineData(int.MaxValue, 3)]
    public void A_large_other_side_is_sampled_without_falling_for_a_trend_or_a_period(int others, int period)
    {
        var trend = new ColdScores(count: 1, others, (_, other) => (float)other / others);
        var periodic = new ColdScores(count: 1, others, (_, other) => other % period == 0 ? 1 : 0);

        Assert.Equal(0.5f, trend[0], tolerance: 0.003f);
        Assert.Equal(1f / period, periodic[0], tolerance: 0.06f);
    }

    [Fact]
    public void It_scores_a_bounded_sample_of_distinct_ids_once()
    {
        List<int> scored = [];
        var scores = new ColdScores(count: 9, otherCount: 1_000_000, (_, other) =>
        {
            scored.Add(other);
            return 0.25f;
        });

        Assert.Equal([0.25f, 0.25f], [scores[4], scores[4]]);
        Assert.Equal(512, scored.Count);
        Assert.Distinct(scored);
        Assert.All(scored, other => Assert.InRange(other, 0, 999_999));
    }
}
