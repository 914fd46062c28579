using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>
/// One side's rows, cut into runs with about equally many cells. During training each row lives in a slot, and unused
/// slots lie between the runs: with few items, threads would otherwise fight over the same cache lines at every step.
/// </summary>
internal sealed class Bands
{
    /// <summary>Two cache lines of biases, since processors fetch lines in pairs.</summary>
    private const int Gap = 32;

    private readonly int[] _bands;

    /// <param name="starts">The number of cells before each row, and then the total.</param>
    /// <param name="count">The number of bands.</param>
    public Bands(int[] starts, int count)
    {
        _bands = new int[starts.Length - 1];
        Block[] blocks = MemberBlocks.Split(starts, new Block(0, _bands.Length), count, memberCost: 0);
        for (int band = 0; band < count; band++)
        {
            _bands.AsSpan(blocks[band].First..blocks[band].End).Fill(band);
        }
    }

    public int SlotCount => SlotOf(_bands.Length - 1) + 1;

    public int BandOf(int row) => _bands[row];

    public int SlotOf(int row) => row + (Gap * _bands[row]);

    /// <summary>Puts each row in its slot, padded with zeros to the given length.</summary>
    public FactorTable ToSlots(FactorTable rows, int length)
    {
        var slots = new FactorTable(SlotCount, length);
        for (int row = 0; row < _bands.Length; row++)
        {
            rows[row].CopyTo(slots[SlotOf(row)]);
            slots.Biases[SlotOf(row)] = rows.Biases[row];
        }

        return slots;
    }

    /// <summary>Undoes <see cref="ToSlots"/>.</summary>
    public FactorTable ToRows(FactorTable slots, int rank)
    {
        var rows = new FactorTable(_bands.Length, rank);
        for (int row = 0; row < _bands.Length; row++)
        {
            slots[SlotOf(row)][..rank].CopyTo(rows[row]);
            rows.Biases[row] = slots.Biases[SlotOf(row)];
        }

        return rows;
    }
}
