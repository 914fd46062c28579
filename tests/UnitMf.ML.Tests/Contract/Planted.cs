using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Tests.Contract;

/// <summary>A row with the default column names.</summary>
internal record Row<TUser, TItem, TLabel>(TUser User, TItem Item, TLabel Label, float Trials = 1, float Weight = 1);

/// <summary>The usual row: text ids and a float label.</summary>
internal sealed record Row(string User, string Item, float Label = 0, float Trials = 1, float Weight = 1)
    : Row<string, string, float>(User, Item, Label, Trials, Weight);

/// <summary>Synthetic cells with a structure that every method can learn. Ids are numbers from 0, as text.</summary>
internal static class Planted
{
    private static readonly Row[] s_cells = Cells(users: 40, items: 15, density: 0.8);

    public static Row[] Train { get; } = [.. s_cells.Where((_, cell) => cell % 7 != 3)];

    public static Row[] Test { get; } = [.. s_cells.Where((_, cell) => cell % 7 == 3)];

    /// <summary>The test cells, then an unknown user, an unknown item, and both.</summary>
    public static Row[] Queries { get; } = [.. Test, new("900", "1"), new("1", "900"), new("900", "900")];

    public static Row[] Cells(int users, int items, double density, int seed = 1)
    {
        var random = new Random(seed);
        (double Level, double Taste)[] ofUser = Draw(users), ofItem = Draw(items);
        return
        [
            .. from user in Enumerable.Range(0, users)
               from item in Enumerable.Range(0, items)
               where random.NextDouble() < density
               let quality = ofUser[user].Level + ofItem[item].Level + (ofUser[user].Taste * ofItem[item].Taste)
               select new Row($"{user}", $"{item}", (float)Normal.CDF(0, 1, Normal.Sample(random, quality, 0.05))),
        ];

        (double, double)[] Draw(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => (Normal.Sample(random, 0, 0.5), Normal.Sample(random, 0, 0.4)))];
    }
}
