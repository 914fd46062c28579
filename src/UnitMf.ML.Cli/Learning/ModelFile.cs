using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Learning;

/// <summary>An ML.NET zip, whether the tool saved it or a program did.</summary>
/// <param name="path">Where it was read from.</param>
/// <param name="pipeline">All that it holds.</param>
/// <param name="input">The schema that it was saved with, if any.</param>
internal sealed class ModelFile(string path, ITransformer pipeline, DataViewSchema? input)
{
    /// <summary>The UnitMf model in it.</summary>
    public UnitMfModelParameters Model { get; } = pipeline.GetUnitMfModel();

    /// <summary>How the training file was read, if the tool saved the zip.</summary>
    public Memory Memory { get; } = new(pipeline.GetUnitMfModel().State, input);

    /// <summary>What that file called its columns.</summary>
    public IReadOnlyDictionary<Role, string> IdColumns =>
        Memory.Options is { NoHeader: false } options ? options.Columns : new Dictionary<Role, string>();

    /// <summary>Whether the model's intervals depend on trials.</summary>
    public bool KnowsTrials => Model.State.Beliefs?.Noise.HasTrials ?? false;

    /// <summary>The columns keep the library's default names, so that code can use all the tool's zips alike.</summary>
    public static void Save(UnitMfModelParameters model, DataViewSchema input, Stream zip)
    {
        ModelOperationsCatalog models = new MLContext().Model;
        models.Save(models.CreateUnitMfTransformer(model, input), input, zip);
    }

    public static ModelFile Load(string path, bool needsIntervals = false)
    {
        ModelFile zip = Open(path);
        if (needsIntervals)
        {
            UserException.Relay(() => zip.Model.Uncertainty);
        }

        return zip;
    }

    public bool Knows(Role role, string id) => role == Role.User ? Model.ContainsUser(id) : Model.ContainsItem(id);

    /// <summary>Gets what saves a model with more ids as this zip was saved, with the same columns.</summary>
    public Action<UnitMfModelParameters, Stream> CreateSaver()
    {
        ITransformer[] steps = [pipeline];
        while (steps is [IEnumerable<ITransformer> only])
        {
            steps = [.. only];
        }

        BoundModel bound = StockChain.TryRead(steps) is { User.Keys: null, Item.Keys: null } alone
            ? alone
            : throw new UserException(
                $"{path} is a pipeline with other steps or with keys, which would not know a new id. " +
                "Train the model on the raw ids and save it alone, or fold in with the library.");
        return (model, zip) => new MLContext().Model.Save(StockChain.Create(bound with { Model = model }), input, zip);
    }

    private static ModelFile Open(string path)
    {
        using FileStream zip = InputFile.OpenRead(path);
        try
        {
            return new ModelFile(path, new MLContext().Model.Load(zip, out DataViewSchema? input), input);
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
