using System.Globalization;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Contract;

/// <summary>Ids may be text, integers or keys, known or not.</summary>
public class IdContract
{
    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Integers_and_keys_score_as_text_does(string name)
    {
        Method method = Method.Named(name);
        float[] expected = method.Fitted.Scores(Planted.Queries);

        Assert.Equal(expected, method.Fit(Planted.Train.WithIds<int>()).Scores(Planted.Queries.WithIds<int>()));
        Assert.Equal(expected, ToKeys().Append(method.Create()).Fit(Planted.Train.AsView()).Scores(Planted.Queries));
        Assert.Equal(expected, Hash(0).Append(method.Create()).Fit(Planted.Train.AsView()).Scores(Planted.Queries));
    }

    [Fact]
    public void Integers_of_every_width_work_to_the_ends_of_their_range_and_after_loading()
    {
        Method method = Method.Named("Biases");
        float[] expected = method.Fitted.Scores(Planted.Test);

        Check(rows => rows.WithIds(sbyte.MinValue), "-128");
        Check(rows => rows.WithIds<byte>(200), "200");
        Check(rows => rows.WithIds<short>(-20), "-20");
        Check(rows => rows.WithIds<ushort>(), "0");
        Check(rows => rows.WithIds(int.MinValue), "-2147483648");
        Check(rows => rows.WithIds(uint.MaxValue - 39), "4294967256");
        Check(rows => rows.WithIds(long.MinValue), "-9223372036854775808");
        Check(rows => rows.WithIds(ulong.MaxValue - 39), "18446744073709551576");

        void Check(Func<Row[], IDataView> view, string firstUser)
        {
            var fitted = method.Fit(view(Planted.Train));
            Assert.Equal(firstUser, fitted.Model.Users[0]);
            Assert.Equal(expected, fitted.Scores(view(Planted.Test)));
            Assert.Equal(expected, fitted.Reload().Scores(view(Planted.Test)));
        }
    }

    [Fact]
    public void Text_ids_are_told_apart_by_every_code_unit_also_after_loading()
    {
        string[] users =
            ["ana", "Ana", "ana ", " ", "an\u00e1", "ana\u0301", "\u674e", "\ud83c\udfac", "\ud83c", "a\0b", "a\nb"];
        Row[] rows = [.. users.Select((user, n) => new Row(user, "fx", (float)n / users.Length))];

        var fitted = Method.Named("Biases").Fit(rows.AsView());
        ITransformer loaded = fitted.Reload();

        Assert.Equal(users, loaded.GetUnitMfModel().Users, StringComparer.Ordinal);
        Assert.Equal(fitted.Scores(rows), loaded.Scores(rows));
    }

    [Fact]
    public void Raw_ids_go_past_the_million_at_which_MapValueToKey_stops()
    {
        const int Users = 1_000_010;
        IDataView data = Ml.Data.LoadFromEnumerable(
            Enumerable.Range(0, Users).Select(user => new Row<int, int, float>(user, 0, 0.5f)));

        Assert.Equal(Users, Method.Named("Mean").Fit(data).Model.Users.Count);
    }

    [Theory]
    [InlineData("text keys")]
    [InlineData("sorted keys")]
    [InlineData("integer keys")]
    [InlineData("inverted hashes")]
    public void A_model_behind_keys_answers_in_the_ids_that_the_keys_stand_for(string keys)
    {
        Method method = Method.Named("Smf.Paper");
        IEstimator<ITransformer> first = keys switch
        {
            "sorted keys" => ToKeys(ValueToKeyMappingEstimator.KeyOrdinality.ByValue),
            "inverted hashes" => Hash(inverts: 1),
            _ => ToKeys(),
        };
        IDataView data = keys == "integer keys" ? Planted.Train.WithIds<long>() : Planted.Train.AsView();

        UnitMfModelParameters model = first.Append(method.Create()).Fit(data).Reload().GetUnitMfModel();

        Assert.Equal(method.Fitted.Model.Users, model.Users);
        Assert.Equal(
            method.Fitted.Scores(Planted.Queries), Planted.Queries.Select(row => model.Predict(row.User, row.Item)));
    }

    [Fact]
    public void Behind_a_plain_hash_ids_go_by_their_key_numbers_from_zero()
    {
        var chain = Hash(inverts: 0).Append(Method.Named("Biases").Create()).Fit(Planted.Train.AsView());
        IDataView scored = chain.Transform(Planted.Test.AsView());

        Assert.Equal(
            scored.GetColumn<float>("Score"), Numbers("User").Zip(Numbers("Item"), chain.GetUnitMfModel().Predict));

        IEnumerable<string> Numbers(string column) =>
            scored.GetColumn<uint>(column).Select(key => (key - 1).ToString(CultureInfo.InvariantCulture));
    }

    [Fact]
    public void Keys_of_the_smallest_and_largest_types_work_also_after_loading()
    {
        const ulong Far = 1UL << 40;
        Method method = Method.Named("Biases");
        ITransformer fitted = method.Fit(Keyed(Planted.Train));

        Assert.All([fitted, fitted.Reload()], model =>
            Assert.Equal(method.Fitted.Scores(Planted.Test), model.Scores(Keyed(Planted.Test))));

        static IDataView Keyed(Row[] rows) =>
            rows.Select(row => new KeyRow(Far + Key(row.User), Key(row.Item), row.Label)).AsView();

        static byte Key(string id) => (byte)(1 + byte.Parse(id, CultureInfo.InvariantCulture));
    }

    [Fact]
    public void A_key_that_had_no_training_cell_is_an_unknown_id()
    {
        var toKeys = ToKeys().Fit(Planted.Queries.Concat(Planted.Train).AsView());
        Method method = Method.Named("Smf.Paper");

        var chain = toKeys.Append<ITransformer>(method.Fit(toKeys.Transform(Planted.Train.AsView())));

        Assert.Equal(method.Fitted.Scores(Planted.Queries), chain.Scores(Planted.Queries));
        Assert.Equal(method.Fitted.Scores(Planted.Queries), chain.Reload().Scores(Planted.Queries));
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void An_unknown_or_missing_id_gets_the_mean_score_over_the_known_ones(string method)
    {
        var fitted = Method.Named(method).Fitted;
        UnitMfModelParameters model = fitted.Model;

        foreach (string unknown in new[] { "nobody", "", null! })
        {
            float[] scores = fitted.Scores([new(unknown, "3"), new("5", unknown), new(unknown, unknown)]);

            Assert.Equal(model.Users.Average(user => model.Predict(user, "3")), scores[0], tolerance: 1e-6f);
            Assert.Equal(model.Items.Average(item => model.Predict("5", item)), scores[1], tolerance: 1e-6f);
            Assert.Equal(Planted.Train.Average(row => row.Label), scores[2], tolerance: 1e-6f);
        }
    }

    private static ValueToKeyMappingEstimator ToKeys(ValueToKeyMappingEstimator.KeyOrdinality order = default) =>
        Ml.Transforms.Conversion.MapValueToKey([new("User"), new("Item")], keyOrdinality: order);

    private static EstimatorChain<HashingTransformer> Hash(int inverts) =>
        Ml.Transforms.Conversion.Hash("User", numberOfBits: 30, maximumNumberOfInverts: inverts)
            .Append(Ml.Transforms.Conversion.Hash("Item", numberOfBits: 16, maximumNumberOfInverts: inverts));

    private sealed record KeyRow(
        [property: KeyType(ulong.MaxValue)] ulong User, [property: KeyType(200)] byte Item, float Label);
}
