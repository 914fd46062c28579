using System.CommandLine;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Cli.Report;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Commands;

internal sealed class AssignCommand : ToolCommand
{
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _report = Flags.Report("Also write the plan as a page, with its reasons.");
    private readonly PlanFlags _plan = new();
    private readonly ScoreFlags _scores = new();
    private readonly ForecastFlags _forecast = new();

    public AssignCommand()
        : base("assign", "Plan who works where, for the highest total score.") =>
        AddAll([_model, .. _plan.Options, _forecast.At, _forecast.ActiveSince, _report, .. _scores.Options]);

    public override string[] Examples =>
    [
        "assign --model model.zip --places places.csv",
        "assign --model model.zip --places places.csv --output plan.xlsx --report plan.html",
        "assign --model model.zip --places places.csv --previous plan.xlsx --move-cost 0.05 --plan-on draw",
        "assign --model model.zip --places places.csv --users free.csv --forbidden never.csv --plan-on lower",
    ];

    public override void Run(Invocation call)
    {
        string?[] inputs = [call.Require(_model), .. _plan.Paths(call)];
        AtomicFile? report = ReportPage.Prepare(call.Get(_report), inputs);
        if (report is not null && _scores.Path(call) is { } output
            && Path.GetFullPath(output) == Path.GetFullPath(report.Name))
        {
            throw new UserException("--report and --output name the same file. Give each its own.");
        }

        var zip = ModelFile.Load(call.Require(_model), _plan.NeedsIntervals(call));
        UnitMfModelParameters model = _forecast.Apply(call, zip.Model);
        Action<ScoreList> write = _scores.Prepare(call, model, inputs);
        (PlacesFile places, AssignmentOptions options) =
            _plan.Read(call, zip, call.Get(_forecast.ActiveSince), findAlternatives: report is not null);

        var strangers = new Strangers(model);
        Array.ForEach([.. options.Users ?? []], user => strangers.Check(user, item: null));
        Array.ForEach([.. places.Places.Keys], item => strangers.Check(user: null, item));
        strangers.Warn(call.Terminal);

        AssignmentPlan plan =
            call.Terminal.Track("Planning", _ => UserException.Relay(() => model.Assign(places.Places, options)));
        var story = new PlanStory(model, places, options, plan);
        write(List(story));
        report?.WriteText(writer => writer.Write(new PlanPage(story).Write()), call.Cancellation);
        call.Terminal.Tell(Summarise(story));
        if (options.PreviousPlan?.Any() == true && story.Returning == 0 && plan.Placements.Count > 0)
        {
            call.Terminal.Warn("Nobody in this plan was in the previous one. Check the file of --previous.");
        }
    }

    private static ScoreList List(PlanStory story)
    {
        AssignmentPlan plan = story.Plan;
        (bool hasUnits, bool hasMoves) = (story.Places.Unit is not null, story.Options.PreviousPlan is not null);
        IEnumerable<ScoredPair> pairs =
            from each in plan.Placements
            let scored = each.Interval is { } interval
                ? new ScoredPair(each.User, each.Item, interval)
                : new ScoredPair(each.User, each.Item, each.Score)
            select scored with { Units = hasUnits ? each.Units : null, Moves = hasMoves ? each.IsMove : null };
        return new(pairs, story.Model.HasIntervals)
        {
            HasUnits = hasUnits,
            HasMoves = hasMoves,
            Whole = lines => new { Placements = lines, plan.TotalScore, plan.UnplacedUsers, plan.OpenPlaces },
        };
    }

    private static string Summarise(PlanStory story)
    {
        AssignmentPlan plan = story.Plan;
        string users = plan.UnplacedUsers is []
            ? "Every user has a place."
            : $"Left over: {Words.Count(plan.UnplacedUsers.Count, "user")} ({Words.QuoteAll(plan.UnplacedUsers)}).";
        string places = plan.OpenPlaces.Count == 0
            ? "Every place is filled."
            : $"Still open: {story.Count(story.Open)}, in {Words.QuoteAll(plan.OpenPlaces.Keys)}.";
        string moves = story.Options.PreviousPlan is null ? "" :
            $" Moves: {Words.Whole(story.Movers)} of the {Words.Count(story.Returning, "user")} in both plans.";
        string empty = story.EmptyItems is [] ? "" :
            $" Nobody works in {Words.QuoteAll(story.EmptyItems)}; a column minimum in the places would change that.";
        return $"Filled {story.Count(story.Filled)}, for a total score of {Words.Short(plan.TotalScore)}. " +
            $"{users} {places}{moves}{empty}";
    }
}
