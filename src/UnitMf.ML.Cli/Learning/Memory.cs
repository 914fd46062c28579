using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.ML;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Learning;

/// <summary>What a model remembers of how its file was read. It travels among the model's notes.</summary>
internal sealed class Memory
{
    private const string NoteName = "UnitMf.Tool.Reading";

    /// <summary>In format version 1 the tool kept only the names of the id columns, in the zip's schema.</summary>
    private const string HeaderAnnotation = "UnitMf.Header";

    private static readonly JsonSerializerOptions Format = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        RespectNullableAnnotations = true,
    };

    private readonly Note _note;
    private readonly Dictionary<string, double> _maxima, _points;

    public Memory(UnitMfModelParameters model, DataViewSchema? input)
    {
        IsKept = model.Notes.TryGetValue(NoteName, out string? json);
        _note = json is not null
            ? JsonSerializer.Deserialize<Note>(json, Format) ?? throw new JsonException()
            : new Note(new ReadOptions { Columns = ReadIdColumns(input) });
        (_maxima, _points) = (ById(model.Users, _note.UserMaxima), ById(model.Items, _note.ItemPoints));
    }

    public ReadOptions Options => _note.Options;

    /// <summary>Whether the model has the note, which one from a program or from format version 1 lacks.</summary>
    public bool IsKept { get; }

    public bool HasMaxima => _note.UserMaxima is not null;

    /// <summary>Gives the model the note.</summary>
    /// <param name="model">The model.</param>
    /// <param name="options">How its training file was read.</param>
    /// <param name="maximumOf">A user's highest usage count, if the values are shares of that.</param>
    /// <param name="pointsOf">An item's full marks, if the values are shares of those.</param>
    public static UnitMfModelParameters Attach(
        UnitMfModelParameters model,
        ReadOptions options,
        Func<string, double?> maximumOf,
        Func<string, double?> pointsOf)
    {
        static double[]? List(IEnumerable<string> ids, Func<string, double?> topOf) =>
            ids.Any(id => topOf(id) > 0) ? [.. ids.Select(id => topOf(id) ?? 0)] : null;
        var note = new Note(options, List(model.Users, maximumOf), List(model.Items, pointsOf));
        return model.WithNote(NoteName, JsonSerializer.Serialize(note, Format));
    }

    public double? MaximumOf(string user) => _maxima.TryGetValue(user, out double top) ? top : null;

    public double? PointsOf(string item) => _points.TryGetValue(item, out double top) ? top : null;

    /// <summary>Gets each pair's scale in the training file. An id without one gets its side's median.</summary>
    public Func<string, string, Scale> OwnScales()
    {
        if (!IsKept)
        {
            throw new UserException(
                "The model does not know its file's scale. Train it again with the tool, or leave out --own-scale.");
        }

        double[] tops = [.. (_note.UserMaxima ?? _note.ItemPoints ?? []).Where(top => top > 0).Order()];
        return (user, item) => tops is []
            ? Options.Scale ?? Scale.Unit
            : new Scale(0, MaximumOf(user) ?? PointsOf(item) ?? tops[tops.Length / 2]);
    }

    private static Dictionary<string, double> ById(IEnumerable<string> ids, double[]? tops) =>
        (tops ?? []).Zip(ids).Where(each => each.First > 0).ToDictionary(each => each.Second, each => each.First);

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

    /// <summary>The lists follow the model's ids, with 0 for an id that has no entry.</summary>
    private sealed record Note(ReadOptions Options, double[]? UserMaxima = null, double[]? ItemPoints = null);
}
