using MathNet.Numerics.Distributions;
using Microsoft.ML.Runtime;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Tests.Attributes;

/// <summary>An id and one attribute.</summary>
internal sealed record Known<TId, TValue>(TId User, TValue Value);

/// <summary>What is known of a user of the <see cref="Firm"/>. Luck says nothing.</summary>
internal sealed record Person(string User, string Craft, float Years, float Luck);

/// <summary>What is known of an item of the <see cref="Firm"/>.</summary>
internal sealed record Team(string Item, string Craft);

/// <summary>
/// Synthetic cells whose rates follow from attributes: users do better with more years, and on items of their own
/// craft. The last users and items have no cell.
/// </summary>
internal static class Firm
{
    public const int Users = 120, Items = 30, TrainedUsers = 100, TrainedItems = 24;

    public static Person[] People { get; } =
    [
        .. Enumerable.Range(0, Users).Select(
            user => new Person($"{user}", CraftOf(user), 30 * LevelOf(user), user * 7919 % 101)),
    ];

    public static Team[] Teams { get; } =
        [.. Enumerable.Range(0, Items).Select(item => new Team($"{item}", CraftOf(item)))];

    public static Row[] Train { get; } = Observe(new Random(1));

    public static Row[] OfNewUsers { get; } = Rates(TrainedUsers..Users, ..TrainedItems);

    public static Row[] OfNewItems { get; } = Rates(..TrainedUsers, TrainedItems..Items);

    /// <summary>From 0 to 1, and unrelated to the craft.</summary>
    public static float LevelOf(int user) => user * 37 % 100 / 100f;

    public static Row[] Rates(Range users, Range items) =>
    [
        .. from user in Enumerable.Range(0, Users).ToArray()[users]
           from item in Enumerable.Range(0, Items).ToArray()[items]
           let quality = (2 * LevelOf(user)) - 1.2 + (CraftOf(user) == CraftOf(item) ? 0.7 : 0)
           select new Row($"{user}", $"{item}", (float)Normal.CDF(0, 1, quality)),
    ];

    /// <summary>A table with one attribute, which is made from each user's level.</summary>
    public static IDataView Describe<TValue>(Func<float, TValue> value) =>
        Enumerable.Range(0, Users).Select(user => new Known<string, TValue>($"{user}", value(LevelOf(user)))).AsView();

    public static Action<FactorizationOptions> With(IDataView? users, IDataView? items = null) => options =>
        (((IVariationalOptions)options).UserAttributes, ((IVariationalOptions)options).ItemAttributes) = (users, items);

    public static UnitMfModelParameters Fit(IDataView? users, string method = Fitting.Smf, MLContext? ml = null) =>
        Fitting.Fit(method, Train, With(users), ml: ml);

    /// <summary>A context whose log, from notices up, goes to the list.</summary>
    public static MLContext Logging(List<string> log)
    {
        var ml = new MLContext();
        ml.Log += (_, entry) => log.AddRange(entry.Kind > ChannelMessageKind.Trace ? [entry.RawMessage] : []);
        return ml;
    }

    private static string CraftOf(int member) => ((string[])["light", "rig", "paint"])[member % 3];

    private static Row[] Observe(Random random) =>
    [
        .. from cell in Rates(..TrainedUsers, ..TrainedItems)
           where random.Next(3) == 0
           select cell with { Label = Binomial.Sample(random, cell.Label, 10) / 10f },
    ];
}
