using UnitMf.ML.Data;
using UnitMf.ML.Numerics;
using UnitMf.ML.Persistence;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Persistence;

/// <summary>Models without their seen pairs, and the limit of a zip, which here is made small.</summary>
public class SizeTests
{
    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Without_its_pairs_a_model_scores_and_counts_as_with_them(string method)
    {
        UnitMfModelParameters whole = Method.Named(method).Fitted.Model;
        UnitMfModelParameters lean = Method.Named(method)
            .Fit(Planted.Train.AsView(), options => options.KeepSeenPairs = false).Model.SaveAndLoad();

        Assert.Equal((true, false), (whole.HasSeenPairs, lean.HasSeenPairs));
        Assert.Equal(whole.AllScores(), lean.AllScores());
        Assert.Equal(Counts(whole, "3", "4"), Counts(lean, "3", "4"));
    }

    [Fact]
    public void What_needs_the_pairs_says_so_and_the_rest_works()
    {
        UnitMfModelParameters whole = Fit(Smf, Planted.Train);
        UnitMfModelParameters lean = Fit(Smf, Planted.Train, options => options.KeepSeenPairs = false);
        UnitMfObservation[] cells = [new("4", 0.9), new("5", 0.2)];
        void AssertSays(string feature, Func<object> call) =>
            Assert.Matches(
                $"^{feature} needs the pairs.*KeepSeenPairs", Assert.Throws<NotSupportedException>(call).Message);

        AssertSays("ExcludeSeen", () => lean.RecommendUsers("4", 1, new() { ExcludeSeen = true }));
        AssertSays("PairCellCount", () => lean.Explain("3", "4").PairCellCount);
        AssertSays("FoldInItem", () => lean.FoldInItem("new", cells));
        Assert.Contains("left out its seen pairs", lean.Explain("3", "4").ToString());
        (whole, lean) = (whole.FoldInUser("new", cells), lean.FoldInUser("new", cells).SaveAndLoad());
        Assert.Equal(whole.AllScores(), lean.AllScores());
        Assert.Equal(Counts(whole, "new", "4"), Counts(lean, "new", "4"));
    }

    [Fact]
    public void Counts_may_pass_what_an_int_holds()
    {
        UnitMfModelParameters model = Fit(Smf, [new("a", "x", 0.1f), new("b", "y", 0.9f)]);
        int[] counts = [2_000_000_000, 2_000_000_001];

        UnitMfModelParameters loaded =
            model.With(model.State with { Tried = new(new(counts), new(counts), Listed: null) }).SaveAndLoad();

        Assert.Equal((2_000_000_001, 2_000_000_000), Counts(loaded, "b", "x"));
    }

    [Theory, InlineData(Smf), InlineData("Mf")]
    public void A_model_too_large_to_save_is_refused_or_warned_of_before_training(string method)
    {
        var ml = new MLContext(seed: 1);
        List<string> events = [];
        ml.Log += (_, entry) => events.Add(entry.RawMessage);

        Views.AssertRefused(
            () => Fit(method, Planted.Train, options => options.SizeLimit = new(6000, Refuses: true), ml: ml),
            "could not be saved");
        Assert.DoesNotContain(events, line => line.Contains("Iteration"));
        Fit(method, Planted.Train, options => options.SizeLimit = new(6000), ml: ml);
        int warning = events.FindIndex(line => line.Contains("could not be saved"));
        Assert.InRange(warning, 0, events.FindIndex(line => line.Contains("Iteration")));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_rank_that_is_found_stops_where_the_model_can_still_be_saved(string method)
    {
        const int Limit = 245_000;
        Row[] cells = Synthetic.Plant(Smf, users: 1501, items: 171, rank: 24, trials: [100]).Train;
        UnitMfModelParameters Within(long bytes) => Fit(method, cells, options =>
            (options.SizeLimit, options.KeepSeenPairs, options.MaximumNumberOfIterations) =
                (new(bytes, Refuses: true), false, 30));

        UnitMfModelParameters bounded = Within(Limit);

        Assert.InRange(bounded.Rank, 17, Within(10 * Limit).Rank - 1);
        IdBinding text = new("Id", IdKind.Text, Keys: null);
        Assert.InRange(ModelEnvelope.Encode(new(bounded, text, text)).Length, 0.75 * Limit, Limit);
    }

    [Theory, InlineData(false, 1.15), InlineData(true, 4)]
    public void A_model_becomes_text_with_no_copy_but_that_of_an_updated_list_of_pairs(bool isUpdated, double most)
    {
        Row[] cells = Synthetic.Plant(Smf, users: 2000, items: 40).Train;
        UnitMfModelParameters model =
            Fit(Smf, cells, options => (options.Rank, options.MaximumNumberOfIterations) = (16, 1));
        IdBinding text = new("Id", IdKind.Text, Keys: null);
        BoundModel bound = new(isUpdated ? model.Update([new UnitMfOutcome("new", "3", 0.5)]) : model, text, text);
        long size = ModelEnvelope.Encode(bound).Length, before = GC.GetAllocatedBytesForCurrentThread();

        string encoded = ModelText.Encode(bound);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, size, most * size);
        Assert.Equal(size, ModelText.Unpack(encoded).Length);
    }

    [Theory, InlineData(2), InlineData(100), InlineData(70_000)]
    public void Packed_lists_join_at_any_bit(int bound)
    {
        var random = new Random(1);
        int[][] parts =
            [.. Enumerable.Range(0, 40).Select(length => random.GetItems<int>([0, bound / 3, bound - 1], length))];
        int[] all = [.. parts.SelectMany(part => part)];

        PackedIntegers joined = PackedIntegers.Join(
            parts.Select(part => (PackedIntegers.Pack(part, bound), (long)part.Length)), all.Length, bound);

        Assert.Equal(PackedIntegers.Pack(all, bound).Words, joined.Words);
    }

    private static (int, int) Counts(UnitMfModelParameters model, string user, string item) =>
        (model.Explain(user, item).UserCellCount, model.Explain(user, item).ItemCellCount);
}
