using System.CommandLine;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

internal sealed class RecommendCommand : ToolCommand
{
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _user = Flags.Text("--user", "ID", "List the best items for this user.");
    private readonly Option<string> _item = Flags.Text("--item", "ID", "List the best users for this item.");
    private readonly Option<int?> _count = Flags.Whole("--count", 1, int.MaxValue, "How many to list. [default: 10]");
    private readonly Option<bool> _excludeSeen = Flags.Switch("--exclude-seen", "Leave out pairs seen in training.");
    private readonly IdsFlag _candidates = new("--candidates", "Choose only from these ids");
    private readonly IdsFlag _exclude = new("--exclude", "Leave out these ids");
    private readonly Option<bool> _ownScale = Flags.OwnScale();
    private readonly ScoreFlags _scores = new();
    private readonly ForecastFlags _forecast = new();
    private readonly BasisFlags _rankBy = new("--rank-by", "Rank by");

    private readonly Option<double?> _interval =
        Flags.Interval("Add bounds for the long-run rate, at this level. [default: 0.9 with --rank-by]");

    public RecommendCommand()
        : base("recommend", "List the best items for a user or for every user, or the best users for an item.")
    {
        AddAll(_model, _user, _item, _count, _candidates.Option, _exclude.Option, _excludeSeen);
        AddAll([.. _rankBy.Options, _interval, _forecast.At, _forecast.ActiveSince, _ownScale, .. _scores.Options]);
    }

    public override string[] Examples =>
    [
        "recommend --model model.zip --item lighting --count 5",
        "recommend --model model.zip --item lighting --candidates free.csv --exclude Ana,Ben --rank-by lower",
        "recommend --model model.zip --user Ana --exclude-seen",
        "recommend --model model.zip --count 3 --output top3.csv",
    ];

    public override void Run(Invocation call)
    {
        (string? user, string? item) = (call.Get(_user), call.Get(_item));
        if (user is not null && item is not null)
        {
            throw new UserException("Give --user or --item, not both. For one pair, use unitmf explain.");
        }

        (ScoreBasis basis, int seed, double drawScale) = _rankBy.Read(call);
        bool hasBounds = basis != ScoreBasis.Score || call.Get(_interval) is not null;
        var zip = ModelFile.Load(call.Require(_model), needsIntervals: hasBounds);
        UnitMfModelParameters model = _forecast.Apply(call, zip.Model);
        Action<ScoreList> write =
            _scores.Prepare(call, model, [call.Require(_model), .. _candidates.Texts(call), .. _exclude.Texts(call)]);
        Role ranked = item is null ? Role.Item : Role.User;
        var options = new RecommendationOptions
        {
            Candidates = _candidates.Read(call, zip, ranked),
            Exclusions = _exclude.Read(call, zip, ranked),
            ExcludeSeen = call.Get(_excludeSeen),
            ActiveSince = call.Get(_forecast.ActiveSince),
            RankBy = basis,
            Seed = seed,
            DrawScale = drawScale,
            IntervalLevel = call.Get(_interval) ?? Flags.DefaultLevel,
        };
        Warn(call, zip, (user, item), ranked, options);

        int count = call.Get(_count) ?? 10;
        IEnumerable<(string User, string Item)> best = (user, item) switch
        {
            (not null, _) => model.RecommendItems(user, count, options).Select(each => (user, each.Id)),
            (_, not null) => model.RecommendUsers(item, count, options).Select(each => (each.Id, item)),
            _ => model.RecommendItemsForAllUsers(count, options)
                .SelectMany(list => list.Value, (list, each) => (list.Key, each.Id)),
        };
        IEnumerable<ScoredPair> scored = best.Select(pair => hasBounds
            ? new ScoredPair(
                pair.User, pair.Item, model.PredictRateInterval(pair.User, pair.Item, options.IntervalLevel))
            : new ScoredPair(pair.User, pair.Item, model.Predict(pair.User, pair.Item)));
        write(new ScoreList(scored, hasBounds).On(call.Get(_ownScale) ? zip.Memory.OwnScales() : null));
    }

    private static void Warn(
        Invocation call,
        ModelFile zip,
        (string? User, string? Item) subject,
        Role ranked,
        RecommendationOptions options)
    {
        var strangers = new Strangers(zip.Model);
        strangers.Check(subject.User, subject.Item);
        foreach (string id in (options.Candidates ?? []).Except(options.Exclusions ?? []))
        {
            strangers.Check(ranked == Role.User ? id : null, ranked == Role.Item ? id : null);
        }

        strangers.Warn(call.Terminal);
        if ((options.Exclusions ?? []).Except(options.Candidates ?? []).Where(id => !zip.Knows(ranked, id)).ToArray()
            is [_, ..] idle)
        {
            call.Terminal.Tell(
                $"Warning: --exclude names {Words.Count(idle.Length, ranked.Word())} that the model does not know " +
                $"({Words.QuoteAll(idle)}). Check the spelling.");
        }
    }
}
