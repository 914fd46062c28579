using System.IO.Compression;
using Microsoft.ML;
using UnitMf.ML.Data;

namespace UnitMf.ML.Persistence;

/// <summary>A loaded zip: its last UnitMf model, and the steps of the pipeline around that.</summary>
/// <param name="Steps">All steps, with nested chains laid flat.</param>
/// <param name="Stages">The steps that are the model's <see cref="StockChain"/>.</param>
/// <param name="Bound">The model.</param>
/// <param name="Input">The schema that the zip was saved with, if any.</param>
internal sealed record ModelZip(ITransformer[] Steps, Range Stages, BoundModel Bound, DataViewSchema? Input)
{
    private const string Ours = "UnitMf.ML";

    public bool HasOtherSteps => Stages.GetOffsetAndLength(Steps.Length).Length < Steps.Length;

    /// <exception cref="InvalidDataException">The zip is damaged, or has no model that we can read.</exception>
    /// <exception cref="IOException">The temporary folder cannot be written to.</exception>
    public static ModelZip Load(ModelOperationsCatalog catalog, Stream zip)
    {
        RequireWhole(zip);
        try
        {
            ITransformer[] steps = StockChain.Flatten(catalog.Load(zip, out DataViewSchema? input));
            Range stages = StockChain.FindLast(steps) ?? throw new InvalidDataException(
                "The zip holds no UnitMf model. Save one that was fitted with a UnitMf trainer, such as Smf().");
            return new(steps, stages, StockChain.Read(steps[stages]), input);
        }
        catch (Exception failure) when (TemporaryFolder.Caused(failure))
        {
            throw TemporaryFolder.Explain(failure);
        }
        catch (Exception failure)
            when (failure.GetBaseException() is not (OutOfMemoryException or InvalidDataException { Source: Ours }))
        {
            // ML.NET reports a bad zip with many types of exception, and puts the cause innermost.
            throw new InvalidDataException(
                "The zip is damaged, is no ML.NET model, or has a step whose package this program lacks. " +
                "Copy or save the model again, or add that package. " +
                $"ML.NET says: {failure.GetBaseException().Message.Trim()}",
                failure);
        }
    }

    /// <summary>Given half a zip, ML.NET would leave a temporary folder behind and word the cause obscurely.</summary>
    private static void RequireWhole(Stream zip)
    {
        try
        {
            new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true).Dispose();
        }
        catch (InvalidDataException failure)
        {
            throw new InvalidDataException(
                "The file is cut short, still being written, or no zip at all. Copy or save the model again.", failure);
        }
    }
}
