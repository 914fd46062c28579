using Microsoft.ML.Data;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Contract;

/// <summary>The transformer that all methods share is a well-behaved row mapper.</summary>
public class TransformerContract
{
    private static IPredictionTransformer<UnitMfModelParameters> Fitted => Method.Named("Smf.Paper").Fitted;

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Scoring_allocates_nothing_for_each_row(string method) =>
        Assert.Equal(0, BytesAllocated(Method.Named(method).Fitted, Planted.Queries));

    [Fact]
    public void Nor_does_it_with_integers_or_keys_or_after_loading()
    {
        Method method = Method.Named("Smf.Paper");
        Row<int, ulong, float>[] numbers =
            [.. Enumerable.Range(0, 50).Select(n => new Row<int, ulong, float>(-n, (ulong)n % 7, 1))];
        ITransformer onNumbers = method.Fit(numbers[..40].AsView());
        var onKeys = Ml.Transforms.Conversion.MapValueToKey([new("User"), new("Item")])
            .Append(method.Create()).Fit(Planted.Train.AsView());

        Assert.All([onNumbers, onNumbers.Reload()], model => Assert.Equal(0, BytesAllocated(model, numbers)));
        Assert.All([onKeys, onKeys.Reload(), Fitted.Reload()], model =>
            Assert.Equal(0, BytesAllocated(model, Planted.Queries)));
    }

    [Fact]
    public void It_passes_every_column_through_and_hides_an_earlier_score()
    {
        IDataView input =
            Ml.Transforms.CopyColumns("Score", "Label").Fit(Planted.Test.AsView()).Transform(Planted.Test.AsView());

        Assert.All([Fitted, Fitted.Reload()], model =>
        {
            IDataView scored = model.Transform(input);
            Assert.Equal(
                [.. input.Schema.Select(column => column.Name), "Score"], scored.Schema.Select(column => column.Name));
            Assert.Equal(Planted.Test.Select(row => row.User), scored.GetColumn<string>("User"));
            Assert.Equal(Fitted.Scores(Planted.Test), scored.GetColumn<float>("Score"));
            Assert.Equal(Planted.Test.Length, scored.GetRowCount());
        });
    }

    [Fact]
    public void Its_output_survives_shuffling_caching_and_parallel_cursors()
    {
        IDataView scored = Fitted.Transform(Ml.Data.Cache(Planted.Train.AsView()));
        float[] expected = [.. Fitted.Scores(Planted.Train).Order()];
        DataViewSchema.Column score = scored.Schema["Score"];

        Assert.Equal(expected, Ml.Data.ShuffleRows(scored, seed: 1).GetColumn<float>("Score").Order());
        Assert.Equal(expected, Ml.Data.Cache(scored).GetColumn<float>("Score").Order());
        Assert.Equal(expected, scored.GetRowCursorSet([score], n: 3).SelectMany(Read).Order());

        IEnumerable<float> Read(DataViewRowCursor cursor)
        {
            using (cursor)
            {
                Assert.False(cursor.IsColumnActive(scored.Schema["Label"]));
                ValueGetter<float> getter = cursor.GetGetter<float>(score);
                for (float value = 0; cursor.MoveNext();)
                {
                    getter(ref value);
                    yield return value;
                }
            }
        }
    }

    [Fact]
    public void Ids_of_another_kind_than_in_training_are_refused()
    {
        IDataView Keys(Row[] rows) =>
            Ml.Transforms.Conversion.MapValueToKey("User").Fit(rows.AsView()).Transform(rows.AsView());
        ITransformer onKeys = Method.Named("Biases").Fit(Keys(Planted.Train));
        ITransformer onNames = Method.Named("Biases").Fit(new Row[] { new("7", "1"), new("007", "1") }.AsView());

        AssertRefused(() => onNames.Transform(Planted.Test.WithIds<int>()), "'User' has type Int32", "trained on text");
        AssertRefused(
            () => onKeys.Transform(Planted.Test.AsView()), "trained on keys from 1 to 40", "same fitted transforms");
        AssertRefused(() => onKeys.Transform(Keys(Planted.Test[..5])), "trained on keys from 1 to 40");
        AssertRefused(() => Fitted.Transform(new[] { new Prediction() }.AsView()), "'User' is not in the data");
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Parameters_become_a_transformer_for_other_columns_of_any_kind(string method)
    {
        var fitted = Method.Named(method).Fitted;
        IDataView numbers = Planted.Queries.Reverse().WithIds<int>();
        IDataView data = Ml.Transforms.Conversion.MapValueToKey("Artist", "User")
            .Append(Ml.Transforms.CopyColumns("Department", "Item")).Fit(numbers).Transform(numbers);

        ITransformer created = Ml.Model.CreateUnitMfTransformer(fitted.Model, data.Schema, "Artist", "Department");

        Assert.Same(fitted.Model, created.GetUnitMfModel());
        Assert.All([created, created.Reload()], model =>
            Assert.Equal(fitted.Scores(Planted.Queries).Reverse(), model.Scores(data)));
    }

    private static long BytesAllocated<TRow>(ITransformer model, TRow[] rows)
        where TRow : class => Views.BytesAllocated<TRow, Prediction>(model, rows);
}
