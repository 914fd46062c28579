using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Cells;

/// <summary>The known cells of a user × item matrix. Every user and item has one or more; a pair may repeat.</summary>
internal sealed class SparseMatrix
{
    /// <summary>The most cells that one matrix holds, since each of its columns is one .NET array.</summary>
    public const int MaxCellCount = 2_000_000_000;

    private readonly Workers? _workers;

    [MethodImpl(Hot.Loop)]
    public SparseMatrix(CellGroups byUser, int itemCount, Workers? workers = null)
    {
        _workers = workers;
        ByUser = byUser;
        ItemCount = itemCount;

        double total = 0, sum = 0, squares = 0;
        float[] values = byUser.Values;
        for (int cell = 0; cell < values.Length; cell++)
        {
            double weight = byUser.Weights?[cell] ?? 1, value = values[cell];
            total += weight;
            sum += weight * value;
            squares += weight * value * value;
        }

        Mean = sum / total;
        Variance = Math.Max(0, (squares / total) - (Mean * Mean));
    }

    public CellGroups ByUser { get; }

    /// <summary>The cells by item, built on first use because some solvers never need them.</summary>
    public CellGroups ByItem => field ??= ByUser.Transpose(ItemCount, _workers);

    public int UserCount => ByUser.Count;

    public int ItemCount { get; }

    public int CellCount => ByUser.CellCount;

    /// <summary>The mean of the values, under the example weights.</summary>
    public double Mean { get; }

    /// <summary>The variance of the values, under the example weights.</summary>
    public double Variance { get; }
}
