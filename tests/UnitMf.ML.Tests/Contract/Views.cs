using System.Globalization;
using System.Numerics;
using Microsoft.ML.Data;

namespace UnitMf.ML.Tests.Contract;

/// <summary>What <c>PredictionEngine</c> fills.</summary>
internal sealed class Prediction
{
    public float Score { get; set; }
}

/// <summary>The few steps that nearly every contract test takes.</summary>
internal static class Views
{
    public static MLContext Ml { get; } = new(seed: 1);

    public static IDataView AsView<TRow>(this IEnumerable<TRow> rows)
        where TRow : class => Ml.Data.LoadFromEnumerable(rows.ToArray());

    /// <summary>The same cells with their ids as numbers, moved by <paramref name="offset"/>.</summary>
    public static IDataView WithIds<TId>(this IEnumerable<Row> rows, TId offset = default)
        where TId : struct, IBinaryInteger<TId>
    {
        return rows.Select(row => new Row<TId, TId, float>(Parse(row.User), Parse(row.Item), row.Label)).AsView();

        TId Parse(string id) => TId.Parse(id, CultureInfo.InvariantCulture) + offset;
    }

    public static float[] Scores(this ITransformer model, IDataView data) =>
        [.. model.Transform(data).GetColumn<float>("Score")];

    public static float[] Scores(this ITransformer model, IEnumerable<Row> rows) => model.Scores(rows.AsView());

    /// <summary>The scores of every pair of the model's ids and an unknown one.</summary>
    public static float[] AllScores(this UnitMfModelParameters model) =>
    [
        .. from user in model.Users.Append("?")
           from item in model.Items.Append("?")
           select model.Predict(user, item),
    ];

    public static void UseEveryColumn(UnitMfOptions options) =>
        (options.TrialsColumnName, options.ExampleWeightColumnName) = ("Trials", "Weight");

    public static byte[] Save(this ITransformer model, DataViewSchema? schema = null)
    {
        using var zip = new MemoryStream();
        Ml.Model.Save(model, schema, zip);
        return zip.ToArray();
    }

    public static ITransformer Load(byte[] zip) => new MLContext().Model.Load(new MemoryStream(zip), out _);

    public static ITransformer Reload(this ITransformer model) => Load(model.Save());

    /// <summary>
    /// Asserts that the call fails with an <see cref="ArgumentException"/> that says all of these things.
    /// </summary>
    public static void AssertRefused(Func<object> call, params string[] fragments)
    {
        string message = Assert.ThrowsAny<ArgumentException>(call).Message;
        Assert.All(fragments, fragment => Assert.Contains(fragment, message, StringComparison.Ordinal));
    }

    /// <summary>What a prediction engine allocates for all the rows, once it is warm.</summary>
    public static long BytesAllocated<TRow, TOutput>(ITransformer model, TRow[] rows)
        where TRow : class
        where TOutput : class, new()
    {
        using var engine = Ml.Model.CreatePredictionEngine<TRow, TOutput>(model);
        var prediction = new TOutput();

        // The least of several passes, since the first fills caches and the runtime may allocate during any.
        return Enumerable.Range(0, 4).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (TRow row in rows)
            {
                engine.Predict(row, ref prediction);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
    }
}
