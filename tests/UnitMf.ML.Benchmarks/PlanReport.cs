using System.Diagnostics;
using MathNet.Numerics.Statistics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks;

/// <summary>What a plan is truly worth, and how long it takes.</summary>
internal static class PlanReport
{
    private const int Seeds = 40, WarmUps = 3, Runs = 9, PlacesOfPaper = 12;

    private static readonly int[] s_placesEach = [3, 9];

    public static void PrintWorth()
    {
        Markdown.Table(
            $"Synthetic studio: the true mean rate of a plan's pairs, over {Seeds} seeds (standard error)",
            ["Plan", .. s_placesEach.Select(places => $"{places} places a department")]);
        var rates =
            from seed in Enumerable.Range(1, Seeds)
            let studio = Studio.Create(seed)
            let truth = studio.Rates.ToDictionary(cell => (cell.User, cell.Item), cell => (double)cell.Label)
            from places in s_placesEach
            from plan in Plans(studio, places, seed)
            group (Places: places, Rate: plan.Pairs.Average(pair => truth[pair])) by plan.Name;
        foreach (var plan in rates)
        {
            Markdown.Row(
            [
                plan.Key,
                .. plan.GroupBy(run => run.Places, run => run.Rate)
                    .Select(runs => $"{runs.Average():F3} ({runs.StandardDeviation() / Math.Sqrt(Seeds):F3})"),
            ]);
        }
    }

    /// <summary>Whether the toss-ups are the placements that another seed of the fit changes.</summary>
    public static void PrintTossUps()
    {
        Markdown.Table(
            $"Synthetic claims of the paper's shape, {PlacesOfPaper} places a department, over {Seeds} seeds",
            "Called", "Share of all", "Changed by another seed of the fit", "Share of all changes");
        (bool IsTossUp, bool IsChanged)[] placed =
        [
            .. from seed in Enumerable.Range(1, Seeds)
               let problem = new Problem(
                   [
                       .. SyntheticClaims.Generate(seed).GroupBy(
                           claim => (claim.User, claim.Item),
                           claim => claim.Approved ? 1f : 0,
                           (pair, claims) => new NamedCell(pair.User, pair.Item, claims.Average(), claims.Count())),
                   ],
                   [])
               let other = Plan(problem.Fit("SMF", Seeds + seed)).Select(each => (each.User, each.Item)).ToHashSet()
               from each in Plan(problem.Fit("SMF", seed))
               select (each.Alternative!.IsTossUp, !other.Contains((each.User, each.Item))),
        ];
        foreach (var kind in placed.OrderBy(each => !each.IsTossUp)
            .GroupBy(each => each.IsTossUp, each => each.IsChanged ? 1.0 : 0))
        {
            Markdown.Row(
                kind.Key ? "A toss-up" : "None",
                $"{(double)kind.Count() / placed.Length:0.0%}",
                $"{kind.Average():0.0%}",
                $"{kind.Sum() / placed.Count(each => each.IsChanged):0.0%}");
        }

        static IReadOnlyList<Placement> Plan(UnitMfModelParameters model) =>
            model.Assign(model.Items.ToDictionary(item => item, _ => PlacesOfPaper), new() { FindAlternatives = true })
                .Placements;
    }

    public static void PrintSpeed()
    {
        CellSet cells = Synthetic.Create(userCount: 10_000, cellsPerUser: 100, itemCount: 100);
        IDataView view = cells.ToCachedView();
        IEstimator<ITransformer> trainer = Contenders.Create("SMF", trialsColumnName: null);
        UnitMfModelParameters model = trainer.Fit(view).GetUnitMfModel();
        (string Name, int Places, AssignmentOptions? Options)[] plans =
        [
            ("10 places an item", 10, null),
            ("100 places an item", 100, null),
            ("200 places an item", 200, null),
            ("300 places an item, 3 items a user", 300, new() { ItemsPerUser = 3 }),
            ("100 places an item, on the lower bound", 100, new() { PlanOn = ScoreBasis.LowerBound }),
            ("100 places an item, on a draw", 100, new() { PlanOn = ScoreBasis.Draw }),
            ("100 places an item, with alternatives", 100, new() { FindAlternatives = true }),
            ("500 days an item, 5 a user, with minimums, caps and moves", 500, new()
            {
                UnitsPerUser = 5,
                MinimumByItem = model.Items.ToDictionary(item => item, _ => 400),
                UntriedPerItem = 50,
                PreviousPlan = [.. model.Users.Select((user, n) => (user, model.Items[n % model.Items.Count]))],
                MoveCost = 0.05,
            }),
        ];
        Trial[] medians = Trial.Interleave(
            WarmUps,
            Runs,
            [
                () => Trial.Of(trainer, view, cells),
                .. plans.Select(plan => (Func<Trial>)(() => Time(plan.Places, plan.Options))),
            ]);

        Markdown.Table(
            $"Synthetic, 10,000 users and 100 items: medians of {Runs} runs", "Work", "Time", "Over the fit");
        IEnumerable<string> names = plans.Select(plan => plan.Name).Prepend("SMF's fit of a million cells");
        foreach ((string name, Trial trial) in names.Zip(medians))
        {
            Markdown.Row(name, $"{trial.Seconds:F3} s", $"{trial.Seconds / medians[0].Seconds:F2}");
        }

        Trial Time(int places, AssignmentOptions? options)
        {
            long start = Stopwatch.GetTimestamp();
            model.Assign(model.Items.ToDictionary(item => item, _ => places), options);
            return new Trial(Stopwatch.GetElapsedTime(start).TotalSeconds, Error: 0, Iterations: 0);
        }
    }

    private static (string Name, IEnumerable<(string, string)> Pairs)[] Plans(Studio studio, int placesEach, int seed)
    {
        var ml = new MLContext(seed);
        var problem = Problem.Of(studio);
        UnitMfModelParameters smf = problem.Fit("SMF", seed);
        UnitMfModelParameters biases = ml.Regression.Trainers
            .Biases(trialsColumnName: nameof(NamedCell.Trials)).Fit(ml.Data.LoadFromEnumerable(problem.Train)).Model;
        var world = Workplace.Of(studio, placesEach);
        var places = smf.Items.ToDictionary(item => item, _ => placesEach);
        IEnumerable<(string, string)> Assign(UnitMfModelParameters model, ScoreBasis basis = ScoreBasis.Score) =>
            model.Assign(places, new() { PlanOn = basis }).Placements.Select(each => (each.User, each.Item));
        return
        [
            ("Best possible, from the true rates", world.PlanOn(world.RateOf)),
            ("Assign, SMF", Assign(smf)),
            ("Assign, SMF, on the lower bound", Assign(smf, ScoreBasis.LowerBound)),
            ("Assign, EMF", Assign(problem.Fit("EMF", seed))),
            ("Greedy, SMF: the best pair that is left", Greedy(studio.Rates.OrderByDescending(Score), placesEach)),
            (
                "Greedy, SMF: one department after another",
                Greedy(
                    studio.Rates.OrderBy(cell => cell.Item, StringComparer.Ordinal).ThenByDescending(Score),
                    placesEach)),
            ("Assign, biases alone", Assign(biases)),
        ];

        float Score(StudioCell cell) => smf.Predict(cell.User, cell.Item);
    }

    private static List<(string User, string Item)> Greedy(IEnumerable<StudioCell> inOrder, int placesEach)
    {
        List<(string User, string Item)> taken = [];
        foreach ((string user, string item, _, _) in inOrder)
        {
            if (!taken.Exists(pair => pair.User == user) && taken.Count(pair => pair.Item == item) < placesEach)
            {
                taken.Add((user, item));
            }
        }

        return taken;
    }
}
