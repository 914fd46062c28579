namespace UnitMf.ML.Cells;

/// <summary>How often the pairs of a matrix repeat.</summary>
/// <param name="Differing">The cells that repeat a pair with another value than the cell before.</param>
/// <param name="MostCells">The most cells of one pair.</param>
internal readonly record struct RepeatCount(long Differing, int MostCells)
{
    /// <param name="byItem">Cells in which a pair's repeats are neighbours.</param>
    public static RepeatCount Of(CellGroups byItem)
    {
        (long differing, int most, int run, int last) = (0, 1, 1, -1);
        byItem.ForEachRepeat(cell =>
        {
            differing += byItem.Values[cell] == byItem.Values[cell - 1] ? 0 : 1;
            (run, last) = (cell == last + 1 ? run + 1 : 2, cell);
            most = Math.Max(most, run);
        });
        return new(differing, most);
    }

    public static RepeatCount operator +(RepeatCount left, RepeatCount right) =>
        new(left.Differing + right.Differing, Math.Max(left.MostCells, right.MostCells));
}
