using System.CommandLine;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

internal sealed class AssignCommand : ToolCommand
{
    private static readonly string[] PlacesNames =
        ["places", "seats", "slots", "capacity", "openings", "vacancies", "positions", "headcount", "count"];

    private static readonly string[] ItemsNames = ["items", "limit", "capacity"];

    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _places = Flags.Text("--places", "FILE", "The places to fill, as item,places.");
    private readonly IdsFlag _users = new("--users", "Place only these users");
    private readonly Option<string> _fixed = Flags.Text("--fixed", "FILE", "Pairs that the plan must have: user,item.");
    private readonly Option<string> _forbidden = Flags.Text("--forbidden", "FILE", "Pairs that it must not have.");
    private readonly ScoreFlags _scores = new();
    private readonly ForecastFlags _forecast = new();

    private readonly Option<int?> _itemsPerUser = Flags.Whole(
        "--items-per-user", 1, int.MaxValue, "How many items a user may take, unless --users says. [default: 1]");

    private readonly Option<ScoreBasis?> _planOn =
        Flags.Basis("--plan-on", "Plan on the lower bound (a safe plan) or the upper one.");

    private readonly Option<double?> _interval =
        Flags.Interval("The level of the bounds, which are for the long-run rate. [default: 0.9]");

    public AssignCommand()
        : base("assign", "Plan who works where, for the highest total score.")
    {
        _places.Required = true;
        AddAll(_model, _places, _users.Option, _itemsPerUser, _fixed, _forbidden, _planOn, _interval);
        AddAll([_forecast.At, _forecast.ActiveSince, .. _scores.Options]);
    }

    public override string[] Examples =>
    [
        "assign --model model.zip --places places.csv",
        "assign --model model.zip --places places.csv --users free.csv --forbidden never.csv --plan-on lower",
    ];

    public override void Run(Invocation call)
    {
        string?[] inputs = [call.Require(_places), call.Get(_fixed), call.Get(_forbidden), .. _users.Texts(call)];
        InputFlags.RequireOnePipe(inputs);
        ScoreBasis basis = call.Get(_planOn) ?? ScoreBasis.Score;
        var zip = ModelFile.Load(call.Require(_model), basis != ScoreBasis.Score || call.Get(_interval) is not null);
        UnitMfModelParameters model = _forecast.Apply(call, zip.Model);
        var places = IdsFlag.Open(call, call.Require(_places), zip, [Role.Item], PlacesNames).Limits(PlacesNames[0]);
        ListedId[]? users = _users.Read(call, zip, Role.User, ItemsNames);
        var options = new AssignmentOptions
        {
            Users = users?.Select(user => user.Id),
            ActiveSince = call.Get(_forecast.ActiveSince),
            ItemsPerUser = call.Get(_itemsPerUser) ?? 1,
            ItemsByUser = LimitsOf(users ?? []),
            FixedPairs = Pairs(_fixed),
            ForbiddenPairs = Pairs(_forbidden),
            PlanOn = basis,
            IntervalLevel = call.Get(_interval) ?? Flags.DefaultLevel,
            CancellationToken = call.Cancellation,
        };

        var strangers = new Strangers(model);
        Array.ForEach(users ?? [], user => strangers.Check(user.Id, item: null));
        Array.ForEach([.. places.Keys], item => strangers.Check(user: null, item));
        strangers.Warn(call.Terminal);

        AssignmentPlan plan =
            call.Terminal.Track("Planning", _ => UserException.Relay(() => model.Assign(places, options)));
        IEnumerable<ScoredPair> pairs = plan.Placements.Select(each => each.Interval is { } interval
            ? new ScoredPair(each.User, each.Item, interval)
            : new ScoredPair(each.User, each.Item, each.Score));
        var scores = new ScoreList(pairs, model.HasIntervals)
        {
            Whole = lines => new { Placements = lines, plan.TotalScore, plan.UnplacedUsers, plan.OpenPlaces },
        };
        _scores.Write(call, model, scores, [call.Require(_model), .. inputs]);
        call.Terminal.Tell(Summarise(plan));

        (string, string)[]? Pairs(Option<string> flag) =>
            call.Get(flag) is { } path ? IdsFlag.Open(call, path, zip, [Role.User, Role.Item]).Pairs() : null;
    }

    private static Dictionary<string, int> LimitsOf(ListedId[] users) => users
        .Where(user => user.Limit is not null)
        .GroupBy(user => user.Id, user => user.Limit!.Value)
        .ToDictionary(user => user.Key, user => user.Distinct().ToArray() is [int only]
            ? only
            : throw new UserException($"--users gives {Words.Quote(user.Key)} more than one limit. Keep one."));

    private static string Summarise(AssignmentPlan plan)
    {
        string users = plan.UnplacedUsers is []
            ? "Every user has a place."
            : $"Left over: {Words.Count(plan.UnplacedUsers.Count, "user")} ({Words.QuoteAll(plan.UnplacedUsers)}).";
        string places = plan.OpenPlaces.Count == 0
            ? "Every place is filled."
            : $"Still open: {Words.Count(plan.OpenPlaces.Values.Sum(open => (long)open), "place")}, " +
                $"in {Words.QuoteAll(plan.OpenPlaces.Keys)}.";
        return $"Filled {Words.Count(plan.Placements.Count, "place")}, for a total score of " +
            $"{Words.Short(plan.TotalScore)}. {users} {places}";
    }
}
