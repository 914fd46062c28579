using System.CommandLine;
using System.Text.Json.Serialization;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

/// <summary>One line of a list of scores. What was not asked for is null, and is not written.</summary>
internal sealed record ScoredPair(string User, string Item, float Score)
{
    public ScoredPair(string user, string item, ScoreInterval interval)
        : this(user, item, interval.Score) => (Lower, Upper) = (interval.Lower, interval.Upper);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public float? Lower { get; private init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public float? Upper { get; private init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public float? Chance { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Units { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Moves { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Tried { get; private init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Successes { get; private init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Trials { get; private init; }

    /// <summary>The line with whether the pair was tried, and with its record if the model keeps any.</summary>
    public ScoredPair WithHistory(UnitMfModelParameters model)
    {
        PairRecord? record = model.HasRecords ? model.GetRecord(User, Item) ?? default : null;
        return this with { Tried = model.WasTried(User, Item), Successes = record?.Successes, Trials = record?.Trials };
    }

    public ScoredPair On(Scale scale)
    {
        float? Convert(float? share) => share is float known ? (float)scale.FromUnit(known) : null;
        return this with { Score = (float)scale.FromUnit(Score), Lower = Convert(Lower), Upper = Convert(Upper) };
    }
}

/// <summary>Scores, which are written as they come, and what each has beside its ids and score.</summary>
internal sealed record ScoreList(IEnumerable<ScoredPair> Pairs, bool HasBounds = false, bool HasChances = false)
{
    public bool HasUnits { get; init; }

    public bool HasMoves { get; init; }

    /// <summary>Makes what JSON gives in place of the bare list.</summary>
    public Func<IEnumerable<ScoredPair>, object>? Whole { get; init; }

    /// <summary>The same scores on each pair's scale, if there are scales.</summary>
    public ScoreList On(Func<string, string, Scale>? scales) =>
        scales is null ? this : this with { Pairs = Pairs.Select(pair => pair.On(scales(pair.User, pair.Item))) };
}

/// <summary>Where a list of scores goes, and with which columns.</summary>
internal sealed class ScoreFlags
{
    private readonly OutputFlags _output = new();

    private readonly Option<bool> _tried =
        Flags.Switch("--tried", "Add whether each pair has been tried, and any successes and trials that it has had.");

    public IEnumerable<Option> Options => [_tried, .. _output.Options];

    public string? Path(Invocation call) => _output.Path(call);

    /// <summary>Checks the flags before the long work, and gets what writes the scores.</summary>
    /// <param name="call">The command's run.</param>
    /// <param name="model">The model that gives the scores.</param>
    /// <param name="inputs">The files that the command reads.</param>
    public Action<ScoreList> Prepare(Invocation call, UnitMfModelParameters model, params string?[] inputs)
    {
        bool withHistory = call.Get(_tried);
        if (withHistory && !model.HasSeenPairs)
        {
            throw new UserException(
                "The model was saved without its tried pairs. Train it without --no-seen-pairs, or leave out --tried.");
        }

        string[] history = !withHistory ? [] : model.HasRecords ? ["tried", "successes", "trials"] : ["tried"];
        Action<Listing, Action<TextWriter>> write = _output.Prepare(call, inputs);
        return scores =>
        {
            IEnumerable<ScoredPair> untilStopped = scores.Pairs.Select(pair =>
            {
                call.Cancellation.ThrowIfCancellationRequested();
                return withHistory ? pair.WithHistory(model) : pair;
            });
            write(
                new([.. Headings(scores), .. history], untilStopped.Select(Fields)),
                scores.Whole is { } whole
                    ? writer => Json.Write(writer, whole(untilStopped))
                    : writer => Json.WriteAll(writer, untilStopped));
        };
    }

    private static string[] Headings(ScoreList scores) =>
    [
        "user", "item", "score",
        .. scores.HasBounds ? ["lower", "upper"] : Array.Empty<string>(),
        .. scores.HasChances ? ["chance"] : Array.Empty<string>(),
        .. scores.HasUnits ? ["units"] : Array.Empty<string>(),
        .. scores.HasMoves ? ["moves"] : Array.Empty<string>(),
    ];

    private static object[] Fields(ScoredPair pair) =>
    [
        .. new object?[]
        {
            pair.User, pair.Item, pair.Score, pair.Lower, pair.Upper, pair.Chance, pair.Units, pair.Moves,
            pair.Tried, pair.Successes, pair.Trials,
        }.OfType<object>(),
    ];
}
