namespace UnitMf.ML.Tests.Contract;

/// <summary>What a row counts for: its label, trials and weight, and its repeats.</summary>
public class ObservationContract
{
    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Double_and_bool_labels_train_as_the_same_floats_do(string name)
    {
        Method method = Method.Named(name);
        Row[] rounded = [.. Planted.Train.Select(row => row with { Label = MathF.Round(row.Label) })];

        Assert.Equal(method.Fitted.Scores(Planted.Test), Scores(Planted.Train, label => (double)label));
        Assert.Equal(Scores(rounded, label => label), Scores(rounded, label => label == 1));

        float[] Scores<TLabel>(Row[] rows, Func<float, TLabel> convert) => method
            .Fit(rows.Select(row => new Row<string, string, TLabel>(row.User, row.Item, convert(row.Label))).AsView())
            .Scores(Planted.Test);
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_rate_from_200_trials_counts_for_more_than_one_from_3(string method)
    {
        float highTrusted = MeanScore(method, (0.3f, 3), (0.7f, 200));
        float lowTrusted = MeanScore(method, (0.3f, 200), (0.7f, 3));

        Assert.InRange(highTrusted - lowTrusted, 0.02, 0.45);

        static float MeanScore(string method, params (float Label, float Trials)[] observations) => FitToEachPair(
            method,
            row => observations.Select(one => row with { Label = one.Label, Trials = one.Trials }),
            options => options.TrialsColumnName = "Trials");
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Weights_pull_the_score_to_about_the_weighted_mean(string method)
    {
        float score = FitToEachPair(
            method,
            row => [row with { Label = 0.2f, Weight = 0.5f }, row with { Label = 0.8f, Weight = 1.5f }],
            options => options.ExampleWeightColumnName = "Weight");

        Assert.Equal(0.65f, score, tolerance: 0.04f);
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_repeated_pair_is_a_repeated_observation(string method)
    {
        float score =
            FitToEachPair(method, row => new[] { 0.8f, 0.8f, 0.2f, 0.8f }.Select(label => row with { Label = label }));

        Assert.Equal(0.65f, score, tolerance: 0.04f);
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Only_the_ratios_of_weights_matter_and_a_weight_of_0_leaves_the_row_out(string method)
    {
        Row[] weighted = [.. Planted.Train.Select((row, n) => row with { Weight = 1 + (n % 3) })];
        Row[] scaled =
            [new("900", "900", 1, Weight: 0), .. weighted.Select(row => row with { Weight = row.Weight * 1024 })];

        Assert.Equal(Scores(weighted), Scores(scaled));

        float[] Scores(Row[] rows) => Method.Named(method)
            .Fit(rows.AsView(), options => options.ExampleWeightColumnName = "Weight").Scores(Planted.Queries);
    }

    [Fact]
    public void Trials_and_weights_may_be_integers_or_doubles()
    {
        Row[] rows = [.. Planted.Train.Select((row, n) => row with { Trials = 1 + (n % 7), Weight = 1 + (n % 3) })];
        IDataView typed =
            rows.Select(row => new Typed(row.User, row.Item, row.Label, (long)row.Trials, row.Weight)).AsView();

        Assert.Equal(Scores(rows.AsView()), Scores(typed));

        static float[] Scores(IDataView data) =>
            Method.Named("Smf.Paper").Fit(data, Views.UseEveryColumn).Scores(Planted.Test);
    }

    /// <summary>Gives every training pair the same observations, and returns the mean score of those pairs.</summary>
    private static float FitToEachPair(
        string method, Func<Row, IEnumerable<Row>> observe, Action<UnitMfOptions>? configure = null) =>
        Method.Named(method).Fit(Planted.Train.SelectMany(observe).AsView(), configure).Scores(Planted.Train).Average();

    private sealed record Typed(string User, string Item, float Label, long Trials, double Weight);
}
