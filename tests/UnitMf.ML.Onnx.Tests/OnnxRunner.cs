using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace UnitMf.ML.Onnx.Tests;

/// <summary>Runs exported models on ONNX Runtime.</summary>
internal static class OnnxRunner
{
    public static byte[] Export(UnitMfModelParameters model, OnnxExportOptions? options = null)
    {
        using var stream = new MemoryStream();
        model.SaveAsOnnx(stream, options);
        return stream.ToArray();
    }

    public static NamedOnnxValue Input<T>(string name, IEnumerable<T> ids)
    {
        T[] values = [.. ids];
        return NamedOnnxValue.CreateFromTensor(name, new DenseTensor<T>(values, [values.Length]));
    }

    public static float[] Score(byte[] file, params NamedOnnxValue[] inputs)
    {
        Assert.True(
            Environment.GetEnvironmentVariable("ORT_DISABLE_TELEMETRY") == "1",
            "Run with test.runsettings, or ONNX Runtime would send telemetry from a test.");
        using var options = new SessionOptions { IntraOpNumThreads = 1 };
        using var session = new InferenceSession(file, options);
        using var outputs = session.Run(inputs, ["Score"]);
        return [.. outputs[0].AsEnumerable<float>()];
    }

    /// <summary>Scores every pair of known and unknown ids both ways, and returns the largest difference.</summary>
    /// <param name="model">The model.</param>
    /// <param name="isRelative">Whether a difference counts as a share of its score.</param>
    public static float WorstError(UnitMfModelParameters model, bool isRelative = false)
    {
        string[] strangers = ["stranger", ""];
        var pairs = model.Users.Concat(strangers)
            .SelectMany(_ => model.Items.Concat(strangers), (user, item) => (User: user, Item: item))
            .ToList();

        float[] scores = Score(
            Export(model), Input("User", pairs.Select(p => p.User)), Input("Item", pairs.Select(p => p.Item)));

        Assert.Equal(pairs.Count, scores.Length);
        Assert.DoesNotContain(scores, score => score is not (>= 0 and <= 1));
        return pairs.Select(pair => model.Predict(pair.User, pair.Item))
            .Zip(scores, (exact, score) => Math.Abs(score - exact) / (isRelative ? exact : 1)).Max();
    }
}
