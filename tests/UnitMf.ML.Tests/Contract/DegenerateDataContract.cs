namespace UnitMf.ML.Tests.Contract;

/// <summary>Tiny, degenerate and extreme data trains, and gives sensible scores.</summary>
public class DegenerateDataContract
{
    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void One_cell_gives_about_its_value(string method) => Assert.All([0f, 0.3f, 1f], value =>
        Assert.All(
            AllScores(method, [new("ana", "fx", value)]), score => Assert.Equal(value, score, tolerance: 0.15f)));

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Equal_values_give_about_that_value(string method) => Assert.All([0f, 0.4f, 1f], value => Assert.All(
        AllScores(method, [.. Planted.Train.Select(row => row with { Label = value })]),
        score => Assert.Equal(value, score, tolerance: 0.08f)));

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void One_user_or_one_item_does_about_as_well_as_the_mean_or_better(string method)
    {
        Check([.. Planted.Train.Where(row => row.User == "2")]);
        Check([.. Planted.Train.Where(row => row.Item == "2")]);

        void Check(Row[] rows)
        {
            float mean = rows.Average(row => row.Label);
            float[] scores = Method.Named(method).Fit(rows.AsView()).Scores(rows);
            double error = scores.Zip(rows, (score, row) => Math.Pow(score - row.Label, 2)).Sum();
            Assert.InRange(error, 0, 1.1 * rows.Sum(row => Math.Pow(mean - row.Label, 2)));
        }
    }

    [Theory, MemberData(nameof(Method.Factorizations), MemberType = typeof(Method))]
    public void A_rank_above_the_matrix_s_size_gives_scores_near_its_values(string method)
    {
        Row[] rows =
            [new("a", "x", 0.5f), new("a", "y", 0.7f), new("b", "x", 0.6f), new("b", "y", 0.8f), new("c", "x", 0.6f)];

        float[] scores = AllScores(method, rows, options => ((FactorizationOptions)options).Rank = 40);

        Assert.All(scores, score => Assert.InRange(score, 0.4f, 0.9f));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void On_random_extreme_data_no_score_is_NaN_and_a_bounded_method_stays_in_the_unit_interval(string name)
    {
        Method method = Method.Named(name);
        (float least, float most) = method.IsBounded ? (0, 1) : (float.MinValue, float.MaxValue);
        for (int seed = 0; seed < 24; seed++)
        {
            var random = new Random(seed);
            float[] scores = AllScores(name, Extreme(random), options =>
            {
                options.TrialsColumnName = random.Next(2) == 0 ? null : "Trials";
                options.ExampleWeightColumnName = random.Next(2) == 0 ? null : "Weight";
                (options as FactorizationOptions)?.Rank = random.GetItems<int?>([null, 1, 2, 5, 20], 1)[0];
            });

            Assert.True(
                scores.All(score => score >= least && score <= most),
                $"Seed {seed} gives scores from {scores.Min()} to {scores.Max()}.");
        }
    }

    private static Row[] Extreme(Random random)
    {
        int users = random.Next(1, 13), items = random.Next(1, 9);
        float[] labels =
            random.GetItems([0, 0, 1, 1, float.Epsilon, 1e-6f, 0.5f, float.BitDecrement(1)], random.Next(1, 5));
        return
        [
            .. Enumerable.Range(0, random.Next(1, 80)).Select(_ => new Row(
                $"{random.Next(users)}",
                $"{random.Next(items)}",
                Pick(labels),
                Trials: Pick(1, 2.5f, 1000, 1e12f),
                Weight: Pick(1e-9f, 1, 1, 1e9f))),
        ];

        float Pick(params float[] choices) => choices[random.Next(choices.Length)];
    }

    private static float[] AllScores(string method, Row[] rows, Action<UnitMfOptions>? configure = null) =>
        Method.Named(method).Fit(rows.AsView(), configure).Model.AllScores();
}
