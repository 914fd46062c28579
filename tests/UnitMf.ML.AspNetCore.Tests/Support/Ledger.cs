using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>A table of synthetic outcomes in memory, which a test can change while a service reads it.</summary>
/// <param name="count">How many of the <see cref="Rows"/> it starts with.</param>
internal sealed class Ledger(int count) : IUnitMfOutcomeSource
{
    /// <summary>The rows that <see cref="DatedZip"/> has been trained on.</summary>
    public const int Trained = 1500;

    private volatile ImmutableList<UnitMfOutcomeRow> _rows = [.. Rows[..count]];

    /// <summary>
    /// 100 rows a week at the positions 2, 4, 6 and so on. Odd users get better and even ones worse, u0 leaves early,
    /// and a few more ids come after the training rows.
    /// </summary>
    public static UnitMfOutcomeRow[] Rows { get; } = Generate();

    public static Zip DatedZip { get; } = Train(Trained);

    /// <summary>Runs at the start of each read.</summary>
    public Action? OnRead { get; set; }

    /// <summary>What becomes of the rows that a correct query would give.</summary>
    public Func<IEnumerable<UnitMfOutcomeRow>, IEnumerable<UnitMfOutcomeRow>> Query { get; set; } = rows => rows;

    public long Last => _rows[^1].Position;

    public static Zip Train(int count)
    {
        var ml = new MLContext(seed: 1);
        IDataView cells = ml.Data.LoadFromEnumerable(
            from each in Rows[..count].Select(row => row.Outcome)
            select new Cell(each.User, each.Item, each.Value, each.Trials!.Value, each.Time!.Value));
        var options = new SmfTrainer.Options { TrialsColumnName = "Trials", TimeColumnName = "Date" };
        return Zip.Of(ml.Regression.Trainers.Smf(options).Fit(cells).Model.WithOutcomePosition(2 * count));
    }

    /// <summary>Adds rows, or replaces those at their positions.</summary>
    public void Put(params UnitMfOutcomeRow[] rows) =>
        _rows = [.. rows.UnionBy(_rows, row => row.Position).OrderBy(row => row.Position)];

    public void Delete(long position) => _rows = _rows.RemoveAll(row => row.Position == position);

    /// <summary>Holds each pair's record to the sums of the table's rows up to a position.</summary>
    public void AssertCountedOnce(UnitMfModelParameters model, long upTo = long.MaxValue) => Assert.All(
        _rows.Where(row => row.Position <= upTo).Select(row => row.Outcome).GroupBy(each => (each.User, each.Item)),
        pair => Assert.Equal(
            new PairRecord(
                pair.Sum(each => Math.Round(each.Value * each.Trials!.Value)), pair.Sum(each => each.Trials!.Value)),
            model.GetRecord(pair.Key.User, pair.Key.Item)));

    public async IAsyncEnumerable<UnitMfOutcomeRow> ReadAsync(
        long after, int count, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        await Task.Yield();
        OnRead?.Invoke();
        foreach (UnitMfOutcomeRow row in Query(_rows.Where(row => row.Position > after).Take(count)))
        {
            yield return row;
        }
    }

    private static UnitMfOutcomeRow[] Generate()
    {
        var random = new Random(1);
        return
        [
            .. from n in Enumerable.Range(0, 4000)
               let user = random.Next(n < 500 ? 0 : 1, n < Trained ? 20 : 23)
               let item = random.Next(n < Trained ? 12 : 13)
               let rate = 0.5 + (item / 60.0) + ((user % 2 == 0 ? -0.3 : 0.3) * Math.Min(1, (n - 700) / 800.0))
               let trials = random.Next(1, 20)
               let successes = Enumerable.Range(0, trials).Count(_ => random.NextDouble() < rate)
               let outcome = new UnitMfOutcome($"u{user}", $"i{item}", (double)successes / trials, trials)
               select new UnitMfOutcomeRow(
                   2 * (n + 1), outcome with { Time = new DateTime(2025, 1, 6).AddDays(7 * (n / 100)) }),
        ];
    }

    private sealed record Cell(string User, string Item, double Label, double Trials, DateTime Date);
}
