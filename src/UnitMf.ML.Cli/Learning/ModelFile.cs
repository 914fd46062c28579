using Microsoft.ML;
using Microsoft.ML.Data;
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
    // The columns keep the library's default names, so that code can use any of the tool's zips in the same way.
    // The file's names go beside them as annotations.
    private const string HeaderAnnotation = "UnitMf.Header";

    /// <summary>The UnitMf model in it.</summary>
    public UnitMfModelParameters Model { get; } = pipeline.GetUnitMfModel();

    /// <summary>What the training file called its id columns, if the tool saved the zip.</summary>
    public IReadOnlyDictionary<Role, string> IdColumns { get; } = ReadIdColumns(input);

    /// <summary>Whether the model's intervals depend on trials.</summary>
    public bool KnowsTrials => Model.State.Beliefs?.Noise.HasTrials ?? false;

    public static void Save(ITransformer fitted, DataViewSchema input, Layout layout, Stream zip)
    {
        var schema = new DataViewSchema.Builder();
        foreach (DataViewSchema.Column column in input)
        {
            var annotations = new DataViewSchema.Annotations.Builder();
            int? source = column.Name switch
            {
                nameof(Cell.User) => layout.User,
                nameof(Cell.Item) => layout.Item,
                _ => null,
            };
            if (source is int index && layout is { IsWide: false, Header.Line: > 0 })
            {
                annotations.AddPrimitiveValue(
                    HeaderAnnotation, TextDataViewType.Instance, layout.Header.Names[index].AsMemory());
            }

            schema.AddColumn(column.Name, column.Type, annotations.ToAnnotations());
        }

        new MLContext().Model.Save(fitted, schema.ToSchema(), zip);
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

    private static Dictionary<Role, string> ReadIdColumns(DataViewSchema? input)
    {
        var names = new Dictionary<Role, string>();
        foreach (var (role, column) in new[] { (Role.User, nameof(Cell.User)), (Role.Item, nameof(Cell.Item)) })
        {
            if (input?.GetColumnOrNull(column)?.Annotations is { } annotations
                && annotations.Schema.GetColumnOrNull(HeaderAnnotation) is not null)
            {
                ReadOnlyMemory<char> name = default;
                annotations.GetValue(HeaderAnnotation, ref name);
                names[role] = name.ToString();
            }
        }

        return names;
    }
}
