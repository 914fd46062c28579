namespace UnitMf.ML.Tests.Evaluation;

/// <summary>A row with the default column names.</summary>
internal sealed record Cell
{
    public string User { get; set; } = "";

    public string Item { get; set; } = "";

    public float Label { get; set; }

    public float Score { get; set; }

    public float Trials { get; set; } = 1;
}

/// <summary>Small tables of cells, to and from <see cref="IDataView"/>.</summary>
internal static class CellViews
{
    private static readonly MLContext Ml = new(seed: 1);

    public static IDataView View<TRow>(this IEnumerable<TRow> rows)
        where TRow : class => Ml.Data.LoadFromEnumerable(rows.ToList());

    public static List<Cell> Read(IDataView data) =>
        [.. Ml.Data.CreateEnumerable<Cell>(data, reuseRowObject: false, ignoreMissingColumns: true)];

    /// <summary>The cells of one item, each with a user of its own.</summary>
    public static Cell[] OfItem(string item, float[] labels, float[] scores) =>
        [.. labels.Select((label, i) => new Cell { User = $"u{i}", Item = item, Label = label, Score = scores[i] })];

    /// <summary>A random share of a matrix whose value is a user's level plus an item's.</summary>
    public static Cell[] Additive(int users, int items, double density, int seed = 1)
    {
        var random = new Random(seed);
        return
        [
            .. from user in Enumerable.Range(0, users)
               from item in Enumerable.Range(0, items)
               where random.NextDouble() < density
               select new Cell
               {
                   User = $"u{user}",
                   Item = $"i{item}",
                   Label = (0.5f * user / users) + (0.5f * item / items),
               },
        ];
    }
}
