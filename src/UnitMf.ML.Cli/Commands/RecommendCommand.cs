using System.CommandLine;
using UnitMf.ML.Cli.Learning;

namespace UnitMf.ML.Cli.Commands;

internal sealed class RecommendCommand : ToolCommand
{
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _user = Flags.Text("--user", "ID", "List the best items for this user.");
    private readonly Option<string> _item = Flags.Text("--item", "ID", "List the best users for this item.");
    private readonly Option<int?> _count = Flags.Whole("--count", 1, int.MaxValue, "How many to list. [default: 10]");
    private readonly Option<bool> _excludeSeen = Flags.Switch("--exclude-seen", "Leave out pairs seen in training.");
    private readonly ScoreFlags _scores = new();

    public RecommendCommand()
        : base("recommend", "List the best items for a user or for every user, or the best users for an item.")
    {
        AddAll([_model, _user, _item, _count, _excludeSeen, .. _scores.Options]);
    }

    public override string[] Examples =>
    [
        "recommend --model model.zip --item lighting --count 5",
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

        UnitMfModelParameters model = ModelFile.Load(call.Require(_model)).Model;
        var strangers = new Strangers(model);
        strangers.Check(user, item);
        strangers.Warn(call.Terminal);

        int count = call.Get(_count) ?? 10;
        var options = new RecommendationOptions { ExcludeSeen = call.Get(_excludeSeen) };
        IEnumerable<ScoredPair> best = (user, item) switch
        {
            (not null, _) => model.RecommendItems(user, count, options)
                .Select(i => new ScoredPair(user, i.Id, i.Score)),
            (_, not null) => model.RecommendUsers(item, count, options)
                .Select(u => new ScoredPair(u.Id, item, u.Score)),
            _ => model.RecommendItemsForAllUsers(count, options)
                .SelectMany(list => list.Value, (list, i) => new ScoredPair(list.Key, i.Id, i.Score)),
        };
        _scores.Write(call, best, call.Require(_model));
    }
}
