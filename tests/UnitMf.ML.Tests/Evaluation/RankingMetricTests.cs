namespace UnitMf.ML.Tests.Evaluation;

public sealed class RankingMetricTests
{
    // By score, item a ranks its values 0.9, 0.3, 0.7, 0.1, and item b ranks them 0.8, 0.6, 0.2.
    private static readonly Cell[] TwoItems =
    [
        .. CellViews.OfItem("a", labels: [0.9f, 0.7f, 0.3f, 0.1f], scores: [0.8f, 0.4f, 0.6f, 0.2f]),
        .. CellViews.OfItem("b", labels: [0.2f, 0.8f, 0.6f], scores: [0.1f, 0.9f, 0.5f]),
    ];

    private static readonly double SecondPlace = 1 / Math.Log2(3);

    [Fact]
    public void The_default_is_the_overlap_of_the_highest_values_and_scores_of_each_item()
    {
        var metrics = Evaluate(TwoItems, new());

        Assert.Equal([2, 3, 5, 10], metrics.PrecisionAt.Keys);
        Assert.Equal(((1.0 / 2) + (2.0 / 2)) / 2, metrics.PrecisionAt[2], 12);
        Assert.Equal(((1.0 / 4) + (2.0 / 3)) / 2, metrics.RecallAt[2], 12);
        Assert.Equal(((2.0 / 4) + (2.0 / 3)) / 2, metrics.RandomPrecisionAt[2], 12);
        Assert.Equal(((4.0 / 16) + (4.0 / 9)) / 2, metrics.RandomRecallAt[2], 12);
        Assert.Empty(metrics.NdcgAt);
    }

    [Fact]
    public void Groups_with_at_most_N_cells_are_left_out_and_counted()
    {
        var metrics = Evaluate(TwoItems, new());

        Assert.Equal([2, 1, 0, 0], metrics.RankedGroupCountAt.Values);
        Assert.Equal([0, 1, 2, 2], metrics.SkippedGroupCountAt.Values);
        Assert.Equal(3.0 / 4, metrics.RecallAt[3], 12);
        Assert.Equal(double.NaN, metrics.PrecisionAt[5]);
    }

    [Fact]
    public void Users_can_rank_their_items_instead()
    {
        // u0 and u1 put their better item first, u2 does not, and u3 has only one.
        var metrics = Evaluate(TwoItems, new() { RankPer = RankingGroup.User, Cutoffs = [1] });

        Assert.Equal(2.0 / 3, metrics.PrecisionAt[1], 12);
        Assert.Equal(1, metrics.SkippedGroupCountAt[1]);
    }

    [Fact]
    public void With_a_threshold_recall_divides_by_the_relevant_cells()
    {
        // Item a has two relevant cells (the float 0.7 counts), b has one, and c has none.
        Cell[] cells = [.. TwoItems, .. CellViews.OfItem("c", [0, 0, 0], [0.1f, 0.2f, 0.3f])];

        var metrics = Evaluate(cells, new() { RelevanceThreshold = 0.7, IncludeNdcg = true });

        Assert.Equal((0.5 + 0.5 + 0) / 3, metrics.PrecisionAt[2], 12);
        Assert.Equal((0.5 + 1) / 2, metrics.RecallAt[2], 12);
        Assert.Equal(((1 / (1 + SecondPlace)) + 1) / 2, metrics.NdcgAt[2], 12);
        Assert.Equal(((2.0 / 4) + (1.0 / 3) + 0) / 3, metrics.RandomPrecisionAt[2], 12);
        Assert.Equal(((2.0 / 4) + (2.0 / 3)) / 2, metrics.RandomRecallAt[2], 12);
    }

    [Fact]
    public void Ndcg_takes_the_values_as_gains()
    {
        var metrics = Evaluate(TwoItems[..4], new() { IncludeNdcg = true });

        double ideal = 0.9 + (0.7 * SecondPlace);
        Assert.Equal((0.9 + (0.3 * SecondPlace)) / ideal, metrics.NdcgAt[2], 1e-7);
        Assert.Equal(0.5 * (1 + SecondPlace) / ideal, metrics.RandomNdcgAt[2], 1e-7);
    }

    [Fact]
    public void Tied_cells_share_the_places_that_they_compete_for()
    {
        // By value, u0 is in the top two and u1 and u2 each half the time. By score, u1 is, and the others a third.
        Cell[] cells = CellViews.OfItem("a", labels: [1, 0.5f, 0.5f, 0], scores: [0.2f, 0.9f, 0.2f, 0.2f]);

        var metrics = Evaluate(cells, new() { IncludeNdcg = true });

        double overlap = (1.0 / 3) + 0.5 + (0.5 / 3);
        Assert.Equal(overlap / 2, metrics.PrecisionAt[2], 12);
        Assert.Equal(overlap / 4, metrics.RecallAt[2], 12);
        Assert.Equal((0.5 + (0.5 * SecondPlace)) / (1 + (0.5 * SecondPlace)), metrics.NdcgAt[2], 12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Figures_are_the_mean_over_every_way_of_breaking_ties(int n)
    {
        float[] labels = [1, 0.5f, 1, 0.5f, 0];
        float[] scores = [0.3f, 0.3f, 0.1f, 0.8f, 0.3f];
        int[][] orders = [.. Permutations([0, 1, 2, 3, 4])];
        int[][] Tops(float[] keys) =>
            [.. orders.Select(order => order.OrderByDescending(i => keys[i]).Take(n).ToArray())];
        double Gain(int[] top) => top.Select((cell, place) => labels[cell] / Math.Log2(place + 2)).Sum();
        int[][] best = Tops(labels);
        double Precision(int[][] tops) => tops.Average(top => best.Average(truth => top.Intersect(truth).Count())) / n;

        var metrics = Evaluate(CellViews.OfItem("a", labels, scores), new() { Cutoffs = [n], IncludeNdcg = true });

        Assert.Equal(120, orders.Length);
        Assert.Equal(Precision(Tops(scores)), metrics.PrecisionAt[n], 1e-12);
        Assert.Equal(Precision(Tops(new float[5])), metrics.RandomPrecisionAt[n], 1e-12);
        Assert.Equal(Tops(scores).Average(Gain) / Gain(best[0]), metrics.NdcgAt[n], 1e-12);
        Assert.Equal(Tops(new float[5]).Average(Gain) / Gain(best[0]), metrics.RandomNdcgAt[n], 1e-12);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.5)]
    public void The_order_of_the_rows_changes_no_bit(double? threshold)
    {
        var random = new Random(1);
        Cell[] cells = Array.ConvertAll(
            CellViews.Additive(40, 15, 0.6),
            cell => cell with { Label = random.Next(4) / 3f, Score = random.Next(4) / 3f });
        var options = new UnitMfEvaluationOptions { RelevanceThreshold = threshold, IncludeNdcg = true };

        var before = Evaluate(cells, options);
        random.Shuffle(cells);
        var after = Evaluate(cells, options);

        Assert.Equal(15, before.RankedGroupCountAt[10]);
        Assert.Equal(before.PrecisionAt.Values, after.PrecisionAt.Values);
        Assert.Equal(before.RecallAt.Values, after.RecallAt.Values);
        Assert.Equal(before.NdcgAt.Values, after.NdcgAt.Values);
    }

    [Fact]
    public void A_cell_with_a_missing_id_counts_in_the_errors_but_in_no_ranking()
    {
        var metrics = Evaluate([.. TwoItems, .. CellViews.OfItem("", [1, 0, 0], [0, 1, 1])], new());

        Assert.Equal(10, metrics.CellCount);
        Assert.Equal(0.75, metrics.PrecisionAt[2]);
    }

    [Fact]
    public void Ndcg_refuses_negative_gains()
    {
        var error = Assert.ThrowsAny<ArgumentException>(
            () => Evaluate(CellViews.OfItem("a", [-1], [0]), new() { IncludeNdcg = true }));

        Assert.Contains("NDCG", error.Message);
    }

    private static UnitMfMetrics Evaluate(Cell[] cells, UnitMfEvaluationOptions options) =>
        new MLContext().Regression.EvaluateUnitMf(cells.View(), options);

    private static IEnumerable<int[]> Permutations(int[] rest) => rest.Length == 0
        ? [[]]
        : rest.SelectMany(first => Permutations([.. rest.Except([first])]).Select(tail => (int[])[first, .. tail]));
}
