using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>The number of cells of each id on one side, repeats included.</summary>
/// <param name="Fitted">The counts from training or from a file. Later ids have none there.</param>
internal sealed record CellCounts(int[] Fitted)
{
    /// <summary>The counts that updates have raised; 0 for the others.</summary>
    private PagedArray<int> Raised { get; init; } = PagedArray<int>.Empty;

    public int this[int index] => Math.Max(Raised[index], index < Fitted.Length ? Fitted[index] : 0);

    public CellCounts Add(IEnumerable<KeyValuePair<int, int>> cells) => this with
    {
        Raised = Raised.With(cells.Select(id => (id.Key, (int)Math.Min((long)this[id.Key] + id.Value, int.MaxValue)))),
    };
}
