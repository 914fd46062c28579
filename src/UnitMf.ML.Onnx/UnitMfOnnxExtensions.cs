using Google.Protobuf;
using UnitMf.ML;
using UnitMf.ML.Onnx;

namespace Microsoft.ML;

/// <summary>Exports models to ONNX. Use this, since ML.NET's <c>ConvertToOnnx</c> silently leaves them out.</summary>
public static class UnitMfOnnxExtensions
{
    /// <summary>Writes an SMF or EMF model as an ONNX file.</summary>
    /// <param name="model">The parameters, from <c>GetUnitMfModel</c>.</param>
    /// <param name="filePath">The file to create or replace. It is left alone if the model is refused.</param>
    /// <param name="options">The inputs' names and types; null for text inputs <c>User</c> and <c>Item</c>.</param>
    /// <remarks>
    /// The graph takes a list of user ids and an equally long list of item ids, and gives the floats <c>Score</c>.
    /// Unknown ids get the same fallback scores as in .NET. A model with dates gives the forecasts for its
    /// <see cref="UnitMfModelParameters.ForecastDate"/>, which <c>At</c> can move.
    /// </remarks>
    /// <exception cref="NotSupportedException">The model is neither SMF nor EMF, or is too large.</exception>
    /// <exception cref="ArgumentException">An input's name is not usable, or an id is not an integer.</exception>
    public static void SaveAsOnnx(this UnitMfModelParameters model, string filePath, OnnxExportOptions? options = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(filePath);
        IMessage graph = ScoreGraph.Build(model, options ?? new());
        using FileStream file = File.Create(filePath);
        graph.WriteTo(file);
    }

    /// <summary>Writes an SMF or EMF model to a stream, in the ONNX format.</summary>
    /// <param name="model">The parameters, from <c>GetUnitMfModel</c>.</param>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="options">The inputs' names and types; null for text inputs <c>User</c> and <c>Item</c>.</param>
    /// <inheritdoc cref="SaveAsOnnx(UnitMfModelParameters, string, OnnxExportOptions)" path="/remarks|/exception"/>
    public static void SaveAsOnnx(this UnitMfModelParameters model, Stream stream, OnnxExportOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ScoreGraph.Build(model, options ?? new()).WriteTo(stream);
    }
}
