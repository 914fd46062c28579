using static Onnx.TensorProto.Types;

namespace UnitMf.ML.Onnx;

/// <summary>
/// The normal distribution function Φ as part of a graph. ONNX has only erf, and in floats, where 1 + erf loses the
/// digits of a rare rate. So the lower tail has a formula of its own.
/// </summary>
internal static class NormalCdf
{
    /// <summary>Where the two formulas meet. With these terms, each has a relative error of about 10⁻⁵ there.</summary>
    private const float TailStart = -2.5f;

    private const int TailTerms = 8;

    /// <summary>Adds Φ(z) for doubles z, and returns the name of the floats.</summary>
    public static string Add(GraphBuilder graph, string z)
    {
        string isTail = graph.Apply("Less", [graph.Cast(z, DataType.Float), graph.Scalar(TailStart)]);
        return graph.Apply("Where", [isTail, Tail(graph, z), Body(graph, z)]);
    }

    /// <summary>Φ(z) = (1 + erf(z / √2)) / 2.</summary>
    private static string Body(GraphBuilder graph, string z)
    {
        string scaled = graph.Cast(graph.Apply("Div", [z, graph.Scalar(Math.Sqrt(2))]), DataType.Float);
        string doubled = graph.Apply("Add", [graph.Apply("Erf", [scaled]), graph.Scalar(1f)]);
        return graph.Apply("Mul", [doubled, graph.Scalar(0.5f)]);
    }

    /// <summary>Laplace's continued fraction: Φ(−x) = φ(x) / (x + 1 / (x + 2 / (x + 3 / …))).</summary>
    private static string Tail(GraphBuilder graph, string z)
    {
        string x = graph.Apply("Mul", [z, graph.Scalar(-1.0)]), fraction = x;
        for (double term = TailTerms; term > 0; term--)
        {
            fraction = graph.Apply("Add", [x, graph.Apply("Div", [graph.Scalar(term), fraction])]);
        }

        string bell = graph.Apply("Exp", [graph.Apply("Mul", [graph.Apply("Mul", [x, x]), graph.Scalar(-0.5)])]);
        string divisor = graph.Apply("Mul", [fraction, graph.Scalar(Math.Sqrt(2 * Math.PI))]);
        return graph.Cast(graph.Apply("Div", [bell, divisor]), DataType.Float);
    }
}
