using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Learning;

/// <summary>An ML.NET zip, whether the tool saved it or a program did.</summary>
/// <param name="Model">The UnitMf model in it.</param>
/// <param name="IdColumns">What the training file called its id columns, if the tool saved the zip.</param>
internal sealed record ModelFile(UnitMfModelParameters Model, IReadOnlyDictionary<Role, string> IdColumns)
{
    // The columns keep the library's default names, so that code can use any of the tool's zips in the same way.
    // The file's names go beside them as annotations.
    private const string HeaderAnnotation = "UnitMf.Header";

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

    public static ModelFile Load(string path)
    {
        using FileStream zip = InputFile.OpenRead(path);
        try
        {
            UnitMfModelParameters model = new MLContext().Model.Load(zip, out DataViewSchema? input).GetUnitMfModel();
            return new ModelFile(model, ReadIdColumns(input));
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
