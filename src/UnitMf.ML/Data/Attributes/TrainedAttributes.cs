using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>What a model has learned of one side's attributes, against which those of newcomers are checked.</summary>
internal sealed class TrainedAttributes(UnitMfModelParameters model, bool ofUsers)
{
    private const int MostListed = 5;

    /// <summary>A positive number this many times below all trained ones is likely in another unit.</summary>
    private const float OtherUnit = 10;

    private readonly ModelSide _side = ofUsers ? model.State.Users : model.State.Items;
    private readonly string _role = ofUsers ? "user" : "item";

    /// <summary>What each column held in training. There are none if the side had no attributes.</summary>
    public Dictionary<string, AttributeKind> Kinds =>
        (_side.Attributes?.Encoder.Columns ?? []).ToDictionary(column => column.Name, column => column.Kind);

    /// <summary>A warning for each column in which a new id has a value that training has said nothing about.</summary>
    public IEnumerable<string> FindNovelties(IDataView attributes)
    {
        AttributeEncoder encoder = _side.Attributes!.Encoder;
        AttributeTable table = new AttributeReader(_role, warn: null).Read(attributes, encoder);
        int[] rows =
            [.. Enumerable.Range(0, table.Ids.Count).Where(row => _side.Ids.IndexOf(table.Ids[row]) == IdMap.Unknown)];
        return
        [
            .. from each in encoder.Columns.Zip(table.Columns)
               let problem = each.First switch
               {
                   WordEncoder { Width: > 0 } words => FindUnseen(words, each.Second, rows),
                   NumberEncoder { Width: > 0 } numbers => FindFar(numbers, each.Second, rows),
                   _ => null,
               }
               where problem is not null
               select $"The {_role} attribute '{each.First.Name}' has {problem}",
        ];
    }

    private static string List(IEnumerable<string> texts) => texts.Take(MostListed + 1).ToArray() is var few
        && few.Length > MostListed ? $"{string.Join(", ", few[..MostListed])} and more" : string.Join(", ", few);

    private static string? FindFar(NumberEncoder trained, AttributeColumn column, int[] rows)
    {
        (float least, float most) = (trained.Values[0], trained.Values[^1]);
        string Show(float value) => trained.Kind == AttributeKind.Dates
            ? DateIds.Name(TextAttributes.FromDays(value).Date)
            : value.ToString(CultureInfo.InvariantCulture);
        bool IsFar(float value) => value < least - (most - least) || value > most + (most - least)
            || (trained.Kind == AttributeKind.Numbers && value > 0 && value * OtherUnit < least);
        float[] far = [.. rows.SelectMany(row => column.ValuesOf(row).ToArray()).Where(IsFar).Distinct()];
        return far is [] || least == most ? null
            : $"{List(far.Select(Show))}, far outside the range in training, {Show(least)} to {Show(most)}. Such a " +
                "value counts as the nearer end. Check its unit.";
    }

    private string? FindUnseen(WordEncoder trained, AttributeColumn column, int[] rows)
    {
        string[] unseen =
        [
            .. rows.SelectMany(row => column.SlotsOf(row).ToArray()).Distinct().Select(slot => column.Words[slot])
                .Where(word => trained.Words.IndexOf(word) == IdMap.Unknown),
        ];
        string WithTwin(string word) =>
            trained.Words.FirstOrDefault(known => known.Equals(word, StringComparison.OrdinalIgnoreCase)) is { } twin
                ? $"'{word}' (the model has '{twin}')"
                : $"'{word}'";
        return unseen is [] ? null
            : $"values that were never seen in training, or for one {_role} only: {List(unseen.Select(WithTwin))}. " +
                "They tell the model nothing. Write them as in training, or train again.";
    }
}
