using System.Runtime.InteropServices;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>The sums of a cursor's two numbers for each (user, item) pair, from one pass that keeps no row.</summary>
internal sealed class CellTotals
{
    private readonly List<Total> _totals = [];

    /// <param name="rows">A cursor whose first field is an amount, and whose second is the trials behind it.</param>
    /// <param name="checkRow">Throws if the cursor's current row is not valid.</param>
    public CellTotals(CellCursor rows, Action? checkRow = null)
    {
        while (rows.MoveNext())
        {
            checkRow?.Invoke();
            int pair = Pairs.Add(rows.Users.Index(), rows.Items.Index());
            if (pair == _totals.Count)
            {
                _totals.Add(default);
            }

            ref Total total = ref CollectionsMarshal.AsSpan(_totals)[pair];
            total = new Total(total.Amount + rows[0], total.Trials + rows[1], total.Rows + 1);
        }

        Users = rows.Users.ToIdMap();
        Items = rows.Items.ToIdMap();
    }

    public PairIndex Pairs { get; } = new();

    public IdMap Users { get; }

    public IdMap Items { get; }

    /// <summary>The totals, in the order of <see cref="Pairs"/>.</summary>
    public IReadOnlyList<Total> Totals => _totals;

    internal readonly record struct Total(double Amount, double Trials, long Rows);
}
