namespace UnitMf.ML.Cli.Reading;

/// <summary>Says what to do about words among the values or the outcomes, from all that the file has.</summary>
internal sealed class WordCures(DataLines lines, ReadOptions options)
{
    private const int MostListed = 40;

    private Layout Layout => lines.Layout;

    /// <summary>The cure for a field of a log that is no outcome.</summary>
    public string ForOutcome(int column, Func<string, bool> isOutcome)
    {
        string[] words =
        [
            .. Fields([column]).Where(text => !Vocabulary.IsMissing(text) && !isOutcome(text))
                .Distinct(StringComparer.OrdinalIgnoreCase).Take(MostListed + 1),
        ];
        return $"The unknown words are {List(words)}. Give each to --skip-words, --success-words or --failure-words. " +
            "For rates use --value, and for counts --successes and --trials.";
    }

    /// <summary>The cure for a field that should be a number.</summary>
    public string ForNumber(string field, int column)
    {
        // "None" is a blank among numbers, and the lowest level among words.
        bool IsFilled(string text) => !Vocabulary.IsMissing(text) || Levels.IsKnown(text);
        bool IsWord(string text) =>
            !Numeral.Parse(text).IsNumber && !Vocabulary.IsError(text) && options.Level(text) is null;
        bool IsWordy(int each) => Layout.Header.Known(each).Select(text => IsWord(text) ? 1 : -1).Sum() > 0;

        int[] wordy = Array.FindAll(Layout.Measured, IsWordy);
        if (!wordy.Contains(column) || Layout.Measure != Role.Value)
        {
            // To skip "8/10" or "about 0.5" would lose a value.
            return field.Any(char.IsDigit) && !Vocabulary.IsError(field)
                ? "Write it as one number, or leave it blank."
                : $"Correct it, or if it stands for no value, add {Pasteable.Flag("--skip-words", field)}.";
        }

        if (2 * wordy.Length < Layout.Measured.Length)
        {
            return $"If the column holds no values, add {Layout.Header.Flag(Header.DropFlag, column)}.";
        }

        string[] words =
        [
            .. Fields(wordy).Where(text => IsFilled(text) && IsWord(text))
                .Concat(options.Levels).Distinct(StringComparer.OrdinalIgnoreCase).Take(MostListed + 1),
        ];
        string ordering = options.Levels is [] && Levels.Order(words) is { } order
            ? $"which go in even steps from 0 to 1, add {Pasteable.Flag(Levels.Flag, order)}"
            : $"list them all from the lowest, with commas between, after {Levels.Flag}";
        return words is [string mark] ? $"If it marks a success, add {Pasteable.Flag("--success-words", mark)}."
            : words.Length > Levels.Most ? "Write numbers in the column, or name another."
            : $"The words are {List(words)}. If they are levels, {ordering}.";
    }

    private static string List(string[] words) =>
        string.Join(", ", words.Take(MostListed).Select(Words.Quote)) + (words.Length > MostListed ? " and more" : "");

    private IEnumerable<string> Fields(int[] columns) =>
        lines.Survey().SelectMany(row => columns.Select(column => row[column])).Where(text => !options.Skips(text));
}
