using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>
/// Carries the reading of a training file over to later files. A flag comes first, and a default holds only as far
/// as the file is like the training file.
/// </summary>
internal static class TrainingDefaults
{
    /// <summary>What a model is to keep of how its file was read.</summary>
    public static ReadOptions Of(Layout layout, ReadOptions options) => options with
    {
        Columns = layout.Names,
        Time = layout.Time is int time ? layout.Header.Names[time] : null,
        Wide = layout.IsWide,
        Transpose = layout.IsTransposed,
        Usage = layout.Measure == Role.Count,
        DropColumns = [.. layout.Header.Names.Where((name, column) => name != "" && layout.Header.IsDropped(column))],
    };

    /// <summary>Adds what must be known before the header is read.</summary>
    public static ReadOptions ForTable(ReadOptions options, ITable table)
    {
        if (options.Trained is not { } trained)
        {
            return options;
        }

        static string[] Either(string[] given, IEnumerable<string> before) => given is [] ? [.. before] : given;
        bool needsTrials = options.Columns.Keys.Any(role => role is Role.Trials or Role.Successes);
        string[] outcomes = [.. options.SuccessWords, .. options.FailureWords];
        return options with
        {
            NoHeader = options.NoHeader || (trained.NoHeader && StartsWithData(options, table)),
            NoTrials = options.NoTrials || (trained.NoTrials && !needsTrials),
            Clip = options.Clip || trained.Clip,
            FillDown = options.FillDown ?? trained.FillDown,
            BlankIsZero = options.BlankIsZero ?? trained.BlankIsZero,
            Levels = Either(options.Levels, trained.Levels),
            Keep = Either(options.Keep, trained.Keep),
            DropIds = Either(options.DropIds, trained.DropIds.Except(options.Keep)),
            SuccessWords = Either(options.SuccessWords, Except(trained.SuccessWords, options.FailureWords)),
            FailureWords = Either(options.FailureWords, trained.FailureWords),
            SkipWords = Either(options.SkipWords, Except(trained.SkipWords, outcomes)),
        };
    }

    /// <summary>Settles the scale: the file's own points, or else the flag's scale, or else training's.</summary>
    public static ReadOptions ForLayout(ReadOptions options, Layout layout) =>
        layout.HasPoints ? options with { Scale = null }
        : (options, layout.Measure) is ({ Scale: null, Trained: { } trained }, Role.Value)
            && IsScaledAs(trained, layout)
            ? options with { Scale = trained.Scale }
        : options with { TrainedPoints = _ => null };

    private static IEnumerable<string> Except(string[] words, string[] others) =>
        words.Except(others, StringComparer.OrdinalIgnoreCase);

    /// <summary>Values that stand elsewhere than in training, and all lie in [0,1], have been rescaled.</summary>
    private static bool IsScaledAs(ReadOptions trained, Layout layout) =>
        (layout.IsWide
            ? trained.Wide
            : ColumnNames.Match(trained.Columns.GetValueOrDefault(Role.Value, ""), layout.Names[Role.Value]))
        || !layout.Measured.All(layout.Header.HoldsShares);

    private static bool StartsWithData(ReadOptions options, ITable table)
    {
        bool IsData(string text) =>
            options.IsKnown(Role.User, text) || options.IsKnown(Role.Item, text) || Numeral.Parse(text).IsNumber;
        return options is { Wide: false, Transpose: false } && table.Names is null
            && table.ReadRows().FirstOrDefault(row => !row.IsBlank).Fields is { } first
            && !first.Any(options.IsColumnName) && first.Any(IsData);
    }
}
