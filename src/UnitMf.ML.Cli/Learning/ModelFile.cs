using Microsoft.ML;
using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Learning;

/// <summary>Reads the model in an ML.NET zip, whether the tool saved it or a program did.</summary>
internal static class ModelFile
{
    public static UnitMfModelParameters Load(string path)
    {
        using FileStream zip = InputFile.OpenRead(path);
        try
        {
            return new MLContext().Model.Load(zip, out _).GetUnitMfModel();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // ML.NET reports a bad zip with many kinds of exception, and wraps the one that says why.
            Exception cause = failure.GetBaseException();
            string why = cause is InvalidDataException && cause.Source == typeof(UnitMfModelParameters).Namespace
                ? cause.Message
                : "It is damaged, or of another kind. Make one with unitmf train.";
            throw new UserException($"{path} is not a usable UnitMf model. {why}", failure);
        }
    }
}
