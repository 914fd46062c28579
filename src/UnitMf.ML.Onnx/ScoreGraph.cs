using System.Text;
using Microsoft.ML;
using Microsoft.ML.Data;
using Onnx;
using static Onnx.TensorProto.Types;

namespace UnitMf.ML.Onnx;

/// <summary>A model's scoring formula, with its drift, records and fallbacks, as an ONNX graph.</summary>
internal static class ScoreGraph
{
    private const string Output = "Score";

    /// <summary>An ONNX file is one protocol buffer, which must stay under 2 GiB.</summary>
    private const long MaxBytes = 2_000_000_000;

    public static ModelProto Build(UnitMfModelParameters model, OnnxExportOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        DataOperationsCatalog data = new MLContext().Data;
        IDataView records = data.LoadUnitMfRecords(model);
        CheckModel(model, records.GetColumn<float>("Trials").LongCount());
        CheckNames(options);

        var graph = new GraphBuilder(model.Method);
        var user = SideLookup.Add(
            graph, options.UserInputName, options.IntegerUserIds, data.LoadUnitMfUsers(model), model);
        var item = SideLookup.Add(
            graph, options.ItemInputName, options.IntegerItemIds, data.LoadUnitMfItems(model), model);

        // In double precision, as in .NET: a small σ would magnify the rounding of floats, and EMF's sum is exact.
        string product = graph.SumEachRow(graph.Apply("Mul", [user.Factors, item.Factors]));
        string affinity = graph.Apply("Add", [graph.Apply("Add", [product, user.Bias]), item.Bias]);
        string score = model is SmfModelParameters smf
            ? NormalCdf.Add(graph, graph.Apply("Div", [affinity, graph.Scalar(smf.Sigma)]))
            : graph.Cast(affinity, DataType.Float);
        score = model.Drift is { } drift ? WithDrift(graph, score, (user, item), drift, model.OverallRate) : score;
        score = model.HasRecords ? WithRecords(graph, score, (user, item), model, records) : score;

        // An unknown id's own fallback score covers the case that both are unknown.
        score = graph.Apply("Where", [item.IsUnknown, user.FallbackScore, score]);
        graph.Output(Output, graph.Apply("Where", [user.IsUnknown, item.FallbackScore, score]));
        return graph.ToModel();
    }

    /// <summary>The formula of <see cref="DriftSummary"/>, for the date that the model forecasts.</summary>
    private static string WithDrift(
        GraphBuilder graph, string pureScore, (SideLookup User, SideLookup Item) ids, DriftSummary drift, float overall)
    {
        string Line(string x, double slope, double intercept) =>
            graph.Apply("Add", [graph.Apply("Mul", [x, graph.Scalar(slope)]), graph.Scalar(intercept)]);

        string rate = Line(graph.Cast(pureScore, DataType.Double), 1 - drift.Blend, drift.Blend * overall);
        string logOdds = graph.Apply("Log", [graph.Apply("Div", [rate, Line(rate, slope: -1, intercept: 1)])]);
        string shifts = graph.Apply("Add", [ids.User.Shift!, ids.Item.Shift!]);
        string moved = graph.Apply("Add", [Line(logOdds, drift.Slope, drift.Intercept), shifts]);
        return graph.Cast(graph.Apply("Sigmoid", [moved]), DataType.Float);
    }

    /// <summary>A pair that has a record gets its finished score from a table, under a number for the pair.</summary>
    private static string WithRecords(
        GraphBuilder graph,
        string pureScore,
        (SideLookup User, SideLookup Item) ids,
        UnitMfModelParameters model,
        IDataView records)
    {
        static IEnumerable<long> Rows(IReadOnlyList<string> all, IEnumerable<string> some)
        {
            Dictionary<string, int> rows = all.Index().ToDictionary(id => id.Item, id => id.Index);
            return some.Select(id => (long)rows[id]);
        }

        long width = model.Items.Count + 1L;
        IEnumerable<long> keys = Rows(model.Users, records.GetColumn<string>("User"))
            .Zip(Rows(model.Items, records.GetColumn<string>("Item")), (user, item) => (user * width) + item);
        string own = graph.Apply(
            "LabelEncoder",
            [graph.Apply("Add", [graph.Apply("Mul", [ids.User.Row, graph.Scalar(width)]), ids.Item.Row])],
            GraphBuilder.Attribute("keys_int64s", keys),
            GraphBuilder.Attribute("values_floats", records.GetColumn<float>("Score")),
            GraphBuilder.Attribute("default_float", -1f));
        return graph.Apply("Where", [graph.Apply("Less", [own, graph.Scalar(0f)]), pureScore, own]);
    }

    private static void CheckModel(UnitMfModelParameters model, long recordCount)
    {
        if (model is not (SmfModelParameters or EmfModelParameters))
        {
            throw new NotSupportedException(
                $"Only SMF and EMF export to ONNX, and this model is {model.Method}. Train one of those, or export " +
                "the parameters with LoadUnitMfUsers and LoadUnitMfItems.");
        }

        // Each id has its factors, a bias, a fallback score and a shift. It takes at most 16 bytes more,
        // as does a record.
        long bytes = (16 * recordCount) + model.Users.Concat(model.Items)
            .Sum(id => Encoding.UTF8.GetByteCount(id) + ((model.Rank + 3L) * sizeof(float)) + 16);
        if (bytes > MaxBytes)
        {
            throw new NotSupportedException(
                $"The graph would take about {bytes} bytes, and an ONNX file holds at most {MaxBytes}. Train the " +
                $"model with a lower Rank{(recordCount > 0 ? ", or with UseOwnRecord = false" : "")}.");
        }
    }

    private static void CheckNames(OnnxExportOptions options)
    {
        string user = options.UserInputName, item = options.ItemInputName;
        if (user == item || !IsUsable(user) || !IsUsable(item))
        {
            throw new ArgumentException(
                $"The inputs cannot be named '{user}' and '{item}'. Give them different names that are not empty, " +
                $"are not '{Output}' and do not start with '{GraphBuilder.ReservedPrefix}'.",
                nameof(options));
        }

        static bool IsUsable(string? name) =>
            name is not (null or "" or Output) &&
            !name.StartsWith(GraphBuilder.ReservedPrefix, StringComparison.Ordinal);
    }
}
