using System.Text;
using Microsoft.ML;
using Onnx;
using static Onnx.TensorProto.Types;

namespace UnitMf.ML.Onnx;

/// <summary>A model's scoring formula, with its fallbacks, as an ONNX graph.</summary>
internal static class ScoreGraph
{
    private const string Output = "Score";

    /// <summary>An ONNX file is one protocol buffer, which must stay under 2 GiB.</summary>
    private const long MaxBytes = 2_000_000_000;

    public static ModelProto Build(UnitMfModelParameters model, OnnxExportOptions options)
    {
        ArgumentNullException.ThrowIfNull(model);
        CheckModel(model);
        CheckNames(options);

        DataOperationsCatalog data = new MLContext().Data;
        var graph = new GraphBuilder(model.Method);
        var user = SideLookup.Add(
            graph, options.UserInputName, options.IntegerUserIds, data.LoadUnitMfUsers(model), model);
        var item = SideLookup.Add(
            graph, options.ItemInputName, options.IntegerItemIds, data.LoadUnitMfItems(model), model);

        // In double precision, as in .NET: a small σ would magnify the rounding of floats, and EMF's sum is exact.
        string product = graph.SumEachRow(graph.Apply("Mul", [user.Factors, item.Factors]));
        string affinity = graph.Apply("Add", [graph.Apply("Add", [product, user.Bias]), item.Bias]);
        string score = model is SmfModelParameters smf
            ? NormalCdf(graph, affinity, smf.Sigma)
            : graph.Cast(affinity, DataType.Float);

        // An unknown id's own fallback score is the overall rate, which covers the case that both are unknown.
        score = graph.Apply("Where", [item.IsUnknown, user.FallbackScore, score]);
        graph.Output(Output, graph.Apply("Where", [user.IsUnknown, item.FallbackScore, score]));
        return graph.ToModel();
    }

    /// <summary>Φ(x / σ) = (1 + erf(x / σ√2)) / 2.</summary>
    private static string NormalCdf(GraphBuilder graph, string x, double sigma)
    {
        string scaled = graph.Cast(graph.Apply("Div", [x, graph.Scalar(sigma * Math.Sqrt(2))]), DataType.Float);
        string doubled = graph.Apply("Add", [graph.Apply("Erf", [scaled]), graph.Scalar(1f)]);
        return graph.Apply("Mul", [doubled, graph.Scalar(0.5f)]);
    }

    private static void CheckModel(UnitMfModelParameters model)
    {
        if (model is not (SmfModelParameters or EmfModelParameters))
        {
            throw new NotSupportedException(
                $"Only SMF and EMF export to ONNX, and this model is {model.Method}. Train one of those, or export " +
                "the parameters with LoadUnitMfUsers and LoadUnitMfItems.");
        }

        // Each id has its factors, a bias and a fallback score, and at most 16 bytes of index and framing.
        long bytes = model.Users.Concat(model.Items)
            .Sum(id => Encoding.UTF8.GetByteCount(id) + ((model.Rank + 2L) * sizeof(float)) + 16);
        if (bytes > MaxBytes)
        {
            throw new NotSupportedException(
                $"The graph would take about {bytes} bytes, and an ONNX file holds at most {MaxBytes}. Train the " +
                "model with a lower Rank.");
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
