using System.Text.Json;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Learning;

/// <summary>An ML.NET zip, whether the tool saved it or a program did.</summary>
/// <param name="path">Where it was read from.</param>
/// <param name="zip">All that it holds.</param>
internal sealed class ModelFile(string path, ModelZip zip)
{
    /// <summary>The UnitMf model in it.</summary>
    public UnitMfModelParameters Model => zip.Bound.Model;

    /// <summary>How the training file was read, if the tool saved the zip.</summary>
    public Memory Memory { get; } = new(zip.Bound.Model, zip.Input);

    /// <summary>What that file called its columns.</summary>
    public IReadOnlyDictionary<Role, string> IdColumns =>
        Memory.Options is { NoHeader: false } options ? options.Columns : new Dictionary<Role, string>();

    /// <summary>The columns keep the library's default names, so that code can use all the tool's zips alike.</summary>
    public static void Save(UnitMfModelParameters model, DataViewSchema input, Stream zip)
    {
        ModelOperationsCatalog models = new MLContext().Model;
        models.Save(models.CreateUnitMfTransformer(model, input), input, zip);
    }

    /// <summary>Loads a model that is to answer for the zip, and so must answer as its pipeline does.</summary>
    public static ModelFile Load(string path, bool needsIntervals = false)
    {
        ModelFile file = Open(path, PipelineCheck.RequireSameAnswers);
        if (needsIntervals)
        {
            // A model without intervals says why when it is asked for one.
            UserException.Relay(() => file.Model.PredictRateInterval(file.Model.Users[0], file.Model.Items[0]));
        }

        return file;
    }

    /// <summary>Loads the parameters as they are, whatever the pipeline does around them.</summary>
    public static UnitMfModelParameters LoadParameters(string path) => Open(path, check: null).Model;

    public bool Knows(Role role, string id) => role == Role.User ? Model.ContainsUser(id) : Model.ContainsItem(id);

    /// <summary>Gets what saves a model with more ids as this zip was saved, with the same columns.</summary>
    public Action<UnitMfModelParameters, Stream> CreateSaver() =>
        zip is { HasOtherSteps: false, Bound: { User.Keys: null, Item.Keys: null } bound }
            ? (model, to) => new MLContext().Model.Save(StockChain.Create(bound with { Model = model }), zip.Input, to)
            : throw new UserException(
                $"{path} is a pipeline with other steps or with keys, which would not know a new id. " +
                "Train the model on the raw ids and save it alone, or use the library.");

    private static ModelFile Open(string path, Action<ModelZip>? check)
    {
        using FileStream file = InputFile.OpenRead(path);
        try
        {
            var zip = ModelZip.Load(new MLContext().Model, file);
            check?.Invoke(zip);
            return new ModelFile(path, zip);
        }
        catch (Exception failure) when (failure is InvalidDataException or JsonException)
        {
            throw new UserException($"{path} is not a usable UnitMf model. {failure.Message}", failure);
        }
    }
}
