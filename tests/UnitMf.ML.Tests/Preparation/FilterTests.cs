using Microsoft.ML.Data;
using UnitMf.ML.Tests.Evaluation;

namespace UnitMf.ML.Tests.Preparation;

public sealed class FilterTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void Filters_repeat_until_stable_and_report_what_they_dropped()
    {
        // Without dz, user d has one cell. Without d, item z has one. Without z, user c has one.
        Cell[] cells = Parse("ax9 ay9 bx9 by9 cx9 cz9 dz9 dx1");

        CellFilterResult result = _ml.Data.FilterCells(cells.View(), 2, 2, 2);

        Assert.Equal(cells[..4], CellViews.Read(result.Data));
        Assert.Equal(["c", "d"], result.DroppedUsers);
        Assert.Equal(["z"], result.DroppedItems);
        Assert.Equal(
            "Kept 4 cells (2 users × 2 items). Cells dropped: 1 for too few trials, 2 with a sparse user, "
            + "1 with a sparse item. Users dropped: 2. Items dropped: 1.",
            result.ToString());
    }

    [Fact]
    public void Rows_that_repeat_a_pair_are_one_cell_and_pool_their_trials()
    {
        IDataView data = Parse("ax1 ax1 ay1 bx5").View();

        Assert.Equal(Parse("ax1 ax1 bx5"), CellViews.Read(_ml.Data.FilterCells(data, minimumTrials: 2).Data));
        Assert.Equal(Parse("ax1 ax1"), CellViews.Read(_ml.Data.FilterCells(data, 2, trialsColumnName: null).Data));
        Assert.Equal(0, _ml.Data.FilterCells(data, minimumCellsPerUser: 3).Data.GetRowCount());
    }

    [Fact]
    public void A_row_with_a_NaN_label_or_a_missing_id_is_no_cell()
    {
        Cell[] cells = Parse("ax1 ay1 ay1 bx1 by1 bz1");
        cells[2].Label = cells[4].Label = float.NaN;
        cells[5].Item = "";

        CellFilterResult result = _ml.Data.FilterCells(cells.View(), minimumCellsPerUser: 2);

        Assert.Equal(cells[..2], CellViews.Read(result.Data));
        Assert.Equal((3, 2), (result.SkippedRowCount, result.Data.GetRowCount()));
        Assert.EndsWith("Rows with a missing id or a NaN: 3.", result.ToString());
    }

    [Fact]
    public void Only_the_trials_filter_needs_a_trials_column()
    {
        IDataView shares = _ml.Data.CountsToShares(Parse("ax1 ay2 bx1").View(), "Trials");

        Assert.Equal(2, _ml.Data.FilterCells(shares, minimumCellsPerUser: 2).CellCount);
        Assert.Contains("'Trials'", Assert.ThrowsAny<ArgumentException>(() => _ml.Data.FilterCells(shares, 2)).Message);
    }

    [SharedDataTheory]
    [InlineData(3, 24_512, 2_044, 94)]
    [InlineData(10, 9_118, 957, 68)]
    public void The_assistments_log_gives_the_known_shapes(int trials, int cells, int users, int items)
    {
        CellFilterResult result = FilterAssistments(trials);
        List<Cell> rows = CellViews.Read(result.Data);

        Assert.Equal((cells, users, items), (result.CellCount, result.UserCount, result.ItemCount));
        Assert.Equal(
            (cells, users, items),
            (rows.Count, rows.DistinctBy(row => row.User).Count(), rows.DistinctBy(row => row.Item).Count()));
    }

    [SharedDataFact]
    public void The_assistments_log_gives_exactly_the_cells_of_the_prepared_files()
    {
        HashSet<Cell> expected =
        [
            .. from file in (string[])["train.csv", "test.csv"]
               from cell in Assistments.Read(file)
               let rate = cell.Successes / cell.Trials
               select new Cell { User = cell.User, Item = cell.Item, Label = rate, Trials = cell.Trials },
        ];

        Assert.True(expected.SetEquals(CellViews.Read(FilterAssistments(3).Data)));
    }

    private static Cell[] Parse(string cells) =>
        [.. cells.Split(' ').Select(cell => new Cell { User = cell[..1], Item = cell[1..2], Trials = cell[2] - '0' })];

    private CellFilterResult FilterAssistments(int minimumTrials)
    {
        IDataView events = _ml.Data.LoadFromTextFile(
            Assistments.PathOf("events.csv"),
            [new("User", DataKind.String, 0), new("Item", DataKind.String, 1), new("Approved", DataKind.Boolean, 2)],
            separatorChar: ',',
            hasHeader: true);
        return _ml.Data.FilterCells(_ml.Data.ClaimsToEfficiency(events), minimumTrials, 3, 10);
    }
}
