using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;
using Onnx;
using static Onnx.TensorProto.Types;
using static UnitMf.ML.Onnx.GraphBuilder;

namespace UnitMf.ML.Onnx;

/// <summary>The graph's values for one input of ids: what the model holds for each id in it.</summary>
/// <param name="Row">Each id's index in the model; the number of its ids for an unknown one.</param>
/// <param name="Factors">A row of doubles for each id.</param>
/// <param name="Bias">A double for each id.</param>
/// <param name="FallbackScore">Each id's score if the other id is unknown.</param>
/// <param name="IsUnknown">Whether the model lacks the id.</param>
internal sealed record SideLookup(string Row, string Factors, string Bias, string FallbackScore, string IsUnknown)
{
    /// <summary>A double for each id: what its drift adds to the log odds. Null if the model has no drift.</summary>
    public string? Shift { get; private init; }

    /// <summary>Adds an input, and the tables that it indexes. Each table has a last row for all unknown ids.</summary>
    public static SideLookup Add(
        GraphBuilder graph, string input, bool integerIds, IDataView parameters, UnitMfModelParameters model)
    {
        string[] ids = [.. parameters.GetColumn<string>(parameters.Schema[0])];
        AttributeProto keys = integerIds
            ? Attribute("keys_int64s", ids.Select(id => ParseInteger(id, input)))
            : Attribute("keys_strings", ids);
        graph.Input(input, integerIds ? DataType.Int64 : DataType.String);
        string row = graph.Apply(
            "LabelEncoder",
            [input],
            keys,
            Attribute("values_int64s", Enumerable.Range(0, ids.Length).Select(index => (long)index)),
            Attribute("default_int64", ids.Length));

        float[] factors = [.. parameters.GetColumn<float[]>("Factors").SelectMany(w => w), .. new float[model.Rank]];

        // No id is empty, so this is the score of two unknown ones.
        float overall = model.Predict(user: "", item: "");
        return new SideLookup(
            row,
            graph.Cast(Gather(factors, ids.Length + 1, model.Rank), DataType.Double),
            Doubles("Bias"),
            Gather([.. parameters.GetColumn<float>("FallbackScore"), overall], ids.Length + 1),
            graph.Apply("Equal", [row, graph.Scalar((long)ids.Length)]))
        { Shift = model.Drift is null ? null : Doubles("Shift") };

        string Doubles(string column) =>
            graph.Cast(Gather([.. parameters.GetColumn<float>(column), 0], ids.Length + 1), DataType.Double);

        string Gather(float[] table, params long[] shape) => graph.Apply("Gather", [graph.Constant(table, shape), row]);
    }

    /// <summary>Takes only the one way of writing each integer, or else "7" and "007" would become one id.</summary>
    private static long ParseInteger(string id, string input) =>
        long.TryParse(id, CultureInfo.InvariantCulture, out long number) &&
        number.ToString(CultureInfo.InvariantCulture) == id
            ? number
            : throw new ArgumentException(
                $"The input '{input}' cannot take integers, since the id '{id}' is not a plain 64-bit integer. " +
                "Export these ids as text.");
}
