using System.Globalization;
using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;
using static Onnx.AttributeProto.Types;
using static Onnx.TensorProto.Types;

namespace UnitMf.ML.Onnx;

/// <summary>Builds an ONNX graph whose inputs and outputs are lists of one length. Values go by their names.</summary>
internal sealed class GraphBuilder(string name)
{
    /// <summary>Starts the name of every value that the caller did not name.</summary>
    public const string ReservedPrefix = "UnitMf.";

    private const string MlDomain = "ai.onnx.ml";

    private readonly GraphProto _graph = new() { Name = name };
    private int _valueCount;

    public static AttributeProto Attribute(string name, long value) =>
        new() { Name = name, Type = AttributeType.Int, I = value };

    public static AttributeProto Attribute(string name, IEnumerable<long> values) =>
        new() { Name = name, Type = AttributeType.Ints, Ints = { values } };

    public static AttributeProto Attribute(string name, float value) =>
        new() { Name = name, Type = AttributeType.Float, F = value };

    public static AttributeProto Attribute(string name, IEnumerable<float> values) =>
        new() { Name = name, Type = AttributeType.Floats, Floats = { values } };

    public static AttributeProto Attribute(string name, IEnumerable<string> values) =>
        new() { Name = name, Type = AttributeType.Strings, Strings = { values.Select(ByteString.CopyFromUtf8) } };

    public void Input(string value, DataType type) => _graph.Input.Add(List(value, type));

    public void Output(string value, string source)
    {
        _graph.Node.Add(new NodeProto { OpType = "Identity", Input = { source }, Output = { value } });
        _graph.Output.Add(List(value, DataType.Float));
    }

    public string Constant(ReadOnlySpan<float> values, params long[] shape) => Constant(DataType.Float, values, shape);

    public string Scalar(float value) => Constant(DataType.Float, [value], []);

    public string Scalar(double value) => Constant(DataType.Double, [value], []);

    public string Scalar(long value) => Constant(DataType.Int64, [value], []);

    public string Apply(string operation, string[] inputs, params AttributeProto[] attributes)
    {
        string output = NextName(operation);
        _graph.Node.Add(new NodeProto
        {
            OpType = operation,
            Domain = operation == "LabelEncoder" ? MlDomain : "",
            Input = { inputs },
            Output = { output },
            Attribute = { attributes },
        });
        return output;
    }

    public string Cast(string value, DataType type) => Apply("Cast", [value], Attribute("to", (long)type));

    public string SumEachRow(string matrix) =>
        Apply("ReduceSum", [matrix, Constant(DataType.Int64, [1L], [1])], Attribute("keepdims", 0));

    /// <summary>Asks for the operator sets of 2020, so that old runtimes can load the model too.</summary>
    public ModelProto ToModel() => new()
    {
        IrVersion = 7,
        ProducerName = "UnitMf.ML",
        OpsetImport = { OperatorSet("", 13), OperatorSet(MlDomain, 2) },
        Graph = _graph,
    };

    private static OperatorSetIdProto OperatorSet(string domain, long version) =>
        new() { Domain = domain, Version = version };

    private static ValueInfoProto List(string value, DataType type)
    {
        var shape = new TensorShapeProto { Dim = { new TensorShapeProto.Types.Dimension { DimParam = "N" } } };
        return new() { Name = value, Type = new() { TensorType = new() { ElemType = (int)type, Shape = shape } } };
    }

    private string Constant<T>(DataType type, ReadOnlySpan<T> values, long[] shape)
        where T : unmanaged
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("ONNX export needs a little-endian processor.");
        }

        string output = NextName("Constant");
        ByteString bytes = ByteString.CopyFrom(MemoryMarshal.AsBytes(values));
        _graph.Initializer.Add(
            new TensorProto { Name = output, DataType = (int)type, Dims = { shape }, RawData = bytes });
        return output;
    }

    private string NextName(string kind) =>
        string.Create(CultureInfo.InvariantCulture, $"{ReservedPrefix}{kind}{_valueCount++}");
}
