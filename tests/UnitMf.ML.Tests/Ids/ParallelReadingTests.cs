using UnitMf.ML.Cells;
using UnitMf.ML.Data;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Tests.Ids;

/// <summary>Views that are large enough to be read by several cursors.</summary>
public class ParallelReadingTests
{
    private static readonly CellColumns s_columns = new("Label", "User", "Item", "Trials", "Weight");

    [Theory, InlineData(false), InlineData(true)]
    public void Several_cursors_give_the_cells_of_each_user_in_the_order_of_the_rows(bool keys)
    {
        Cell[] rows = CreateRows();
        var ml = new MLContext();
        IDataView view = ml.Data.LoadFromEnumerable(rows);
        view = keys ? ml.Transforms.Conversion.MapValueToKey("User").Fit(view).Transform(view) : view;

        TrainingSet read = TrainingSetReader.Read(Cached(view), s_columns, new Workers(3));

        Cell[] kept = [.. rows.Where(row => !float.IsNaN(row.Label))];
        CellGroups byUser = read.Matrix.ByUser, byItem = read.Matrix.ByItem;
        Assert.Equal(rows.Length - kept.Length, read.Skipped.NaNLabel);
        Assert.Equal(kept.Select(row => row.User).Distinct(), read.Users);
        Assert.Equal(kept.Select(row => $"{row.Item}").Distinct(), read.Items);
        Cell[] grouped = [.. kept.GroupBy(row => row.User).SelectMany(user => user)];
        Assert.Equal(grouped.Select(row => row.Label).ToArray(), byUser.Values);
        Assert.Equal(grouped.Select(row => row.Trials).ToArray(), byUser.Trials);
        Assert.Equal(grouped.Select(row => read.Items.IndexOf($"{row.Item}")).ToArray(), byUser.Others);
        Assert.Equal(
            grouped.OrderBy(row => read.Items.IndexOf($"{row.Item}")).Select(row => row.Label).ToArray(),
            byItem.Values);
    }

    [Fact]
    public void An_error_names_the_first_bad_row_of_the_whole_view()
    {
        Cell[] rows = CreateRows();
        rows[150_001].Label = 3;
        rows[150_070].Label = 4;
        IDataView view = Cached(new MLContext().Data.LoadFromEnumerable(rows));

        var error = Assert.Throws<ArgumentException>(() => TrainingSetReader.Read(view, s_columns, new Workers(3)));

        Assert.Contains("holds 3 in row 150001", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Data_past_the_size_limit_is_refused_before_a_row_is_read()
    {
        var view = new EndlessView(new MLContext().Data.LoadFromEnumerable<Cell>([]).Schema);

        var error = Assert.Throws<ArgumentException>(() => new MLContext().Regression.Trainers.Smf().Fit(view));

        Assert.Contains("limit of 2,000,000,000 cells", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rank_that_no_table_could_hold_is_refused_before_training()
    {
        var ml = new MLContext();
        IDataView view = ml.Data.LoadFromEnumerable(
            Enumerable.Range(0, 2_000_000).Select(item => new Cell { User = "ana", Item = item }));

        var error = Assert.Throws<ArgumentException>(
            () => ml.Regression.Trainers.Smf(new SmfTrainer.Options { Rank = 1024 }).Fit(view));

        Assert.Contains("2000000 users or items at rank 1024", error.Message, StringComparison.Ordinal);
    }

    private static IDataView Cached(IDataView view) => new MLContext().Data.Cache(view);

    private static Cell[] CreateRows()
    {
        var random = new Random(1);
        return
        [
            .. Enumerable.Range(0, 160_000).Select(row => new Cell
            {
                User = $"user{random.Next(1 + (row / 20))}",
                Item = random.Next(-50, 50),
                Label = random.Next(100) == 0 ? float.NaN : random.NextSingle(),
                Trials = random.Next(1, 9),
            }),
        ];
    }

    private sealed class Cell
    {
        public string User { get; set; } = "";

        public int Item { get; set; }

        public float Label { get; set; }

        public float Trials { get; set; }

        public float Weight { get; set; } = 1;
    }

    private sealed class EndlessView(DataViewSchema schema) : IDataView
    {
        public bool CanShuffle => false;

        public DataViewSchema Schema => schema;

        public long? GetRowCount() => long.MaxValue;

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columns, Random? rand = null) =>
            throw new NotSupportedException();

        public DataViewRowCursor[] GetRowCursorSet(
            IEnumerable<DataViewSchema.Column> columns, int n, Random? rand = null) =>
            throw new NotSupportedException();
    }
}
