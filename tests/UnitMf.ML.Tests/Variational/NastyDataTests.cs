using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

/// <summary>A seeded search for valid input that breaks the solver's arithmetic.</summary>
public class NastyDataTests
{
    private const int Seeds = 60;

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Fits_warm_starts_fold_ins_and_updates_stay_in_range_and_can_be_saved(string method) =>
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            // Assert.All alone would name the seed, but lose the stack trace.
            Exception? failure = Record.Exception(() => Check(method, new Random(seed)));
            Assert.True(failure is null, $"{failure}");
        });

    /// <summary>Without noise or variety, the learned variances all head for zero.</summary>
    [Theory, InlineData(Smf), InlineData(Emf)]
    public void Users_who_all_agree_exactly_are_fitted(string method) => Assert.All(Enumerable.Range(1, 2), seed =>
    {
        Row[] cells =
        [
            .. from user in Enumerable.Range(0, 20)
               from item in Enumerable.Range(0, 30)
               select new Row($"{user}", $"{item}", item / 30f),
        ];

        UnitMfModelParameters model = Fit(method, cells, options => (options.Rank, options.Seed) = (16, seed));

        AssertSound(model);
        Assert.InRange(model.Rmse(cells), 0, 0.01);
    });

    private static void Check(string method, Random random)
    {
        Row[] cells = DrawCells(random);
        int? rank = random.Pick<int?>(null, null, null, 1, 2, 5, 40);

        UnitMfModelParameters cold = Fit(method, cells, DrawOptions(random, rank));
        AssertSound(cold);

        Row[] newcomer = [.. DrawCells(random).Take(150).Select(cell => cell with { User = "new", Item = "new" })];
        AssertSound(cold
            .FoldInUsers(newcomer.Select(cell => cell with { Item = random.Pick(cells).Item }))
            .FoldInItems(newcomer.Select(cell => cell with { User = random.Pick(cells).User })));

        AssertSound(Fit(method, random.Pick(cells, DrawCells(random)), DrawOptions(random, rank), cold));

        Row[][] later = [cells, DrawCells(random), cells, DrawCells(random)];
        AssertSound(later.Aggregate(cold, (model, batch) => model.Update(batch.AsOutcomes())));
    }

    private static void AssertSound(UnitMfModelParameters model)
    {
        float[] scores = model.AllScores();
        Assert.DoesNotContain(scores, score => score is not (>= 0 and <= 1));
        Assert.DoesNotContain(model.LossPerIteration, loss => !double.IsFinite(loss));
        Assert.All(model.Users, user => Assert.True(
            model.PredictRateInterval(user, "0") is (float score, >= 0 and float lower, <= 1 and float upper)
            && lower <= score && score <= upper));
        Assert.Equal(scores, model.SaveAndLoad().AllScores());
    }

    private static Action<FactorizationOptions> DrawOptions(Random random, int? rank) => options =>
    {
        Views.UseEveryColumn(options);
        options.TrialsColumnName = random.Pick(options.TrialsColumnName, options.TrialsColumnName, null);
        (options.Rank, options.Seed, options.NumberOfThreads) = (rank, random.Next(), 1);
        (options.MaximumNumberOfIterations, options.ConvergenceTolerance) =
            random.Pick<(int?, double?)>((null, null), (null, null), (null, null), (1, null), (4, null), (300, 0));
    };

    private static Row[] DrawCells(Random random)
    {
        int users = random.Pick(1, 2, 5, 20), items = random.Pick(1, 2, 7, 18);
        Func<int, int, double> value = DrawValues(random);
        float[] trials = random.Pick<float[]>(
            [1], [1, 2, 30], [1, 1e9f], [1e30f], [1, float.MaxValue], [float.MaxValue]);
        float[] oneHeavy = [.. Enumerable.Repeat(1f, 40), 1e12f];
        float[] weights = random.Pick<float[]>(
            [1], [1], [0.1f, 7], [1e-9f, 1, 1e9f], [float.Epsilon, float.MaxValue], [1e-30f], oneHeavy);
        double density = random.Pick(0.1, 0.5, 1);
        int repeats = random.Pick(1, 1, 3), repeatsOfFirstUser = random.Pick(repeats, repeats, 100);
        return
        [
            .. from user in Enumerable.Range(0, users)
               from item in Enumerable.Range(0, items)
               where user + item == 0 || random.NextDouble() < density
               from _ in Enumerable.Range(0, user == 0 ? repeatsOfFirstUser : repeats)
               let label = (float)value(user, item)
               select new Row($"{user}", $"{item}", label, random.Pick(trials), random.Pick(weights)),
        ];
    }

    private static Func<int, int, double> DrawValues(Random random)
    {
        double constant = random.Pick(0, 1, 0.5, 1e-7, 1 - 1e-7, float.Epsilon);
        return random.Pick<Func<int, int, double>>(
            (_, _) => constant,
            (_, _) => random.NextDouble(),
            (_, _) => random.Next(2),
            (_, _) => random.Pick(0, 1e-7, 1 - 1e-7, 1),
            (_, _) => 1e-7 * random.NextDouble(),
            (user, item) => user + item == 0 ? 1 - constant : constant,

            // The models can fit these exactly, or only with infinite parameters.
            (user, _) => user % 2,
            (_, item) => item / 18.0,
            (user, item) => (user + item) % 2,
            (user, item) => user > item ? 1 : 0,
            (user, item) => user / 20.0 * item / 18.0);
    }
}

file static class Choices
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
