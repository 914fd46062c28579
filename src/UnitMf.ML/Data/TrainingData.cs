using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Data;

/// <summary>What a trainer must know of its data, wherever the cells are: their ids, columns and numbers.</summary>
internal abstract record TrainingData(
    CellSchema Columns, IdMap Users, IdMap Items, IdBinding UserBinding, IdBinding ItemBinding, SkippedRows Skipped)
{
    public abstract long CellCount { get; }

    /// <summary>The mean value, under the example weights.</summary>
    public abstract double Mean { get; }

    public abstract int[] CellsPerUser { get; }

    public abstract int[] CellsPerItem { get; }

    /// <summary>The cells as a model remembers them. It may have more ids, which have no cell.</summary>
    public SeenPairs ToSeen(int userCount, int itemCount, bool keepPairs)
    {
        return keepPairs
            ? new(Pad(CellsPerUser, userCount), PackItems(itemCount), itemCount)
            : new(Pad(CellsPerUser, userCount), Pad(CellsPerItem, itemCount));

        static int[] Pad(int[] counts, int length) => [.. counts, .. new int[length - counts.Length]];
    }

    /// <summary>Each cell's item, user by user, for a model of so many items.</summary>
    protected abstract PackedIntegers PackItems(int itemCount);
}

/// <summary>Training data in one matrix.</summary>
internal sealed record TrainingSet(
    SparseMatrix Matrix,
    CellSchema Columns,
    IdMap Users,
    IdMap Items,
    IdBinding UserBinding,
    IdBinding ItemBinding,
    SkippedRows Skipped) : TrainingData(Columns, Users, Items, UserBinding, ItemBinding, Skipped)
{
    public override long CellCount => Matrix.CellCount;

    public override double Mean => Matrix.Mean;

    public override int[] CellsPerUser => Matrix.ByUser.CellCounts();

    public override int[] CellsPerItem => Matrix.ByItem.CellCounts();

    protected override PackedIntegers PackItems(int itemCount) => PackedIntegers.Pack(Matrix.ByUser.Others, itemCount);
}

/// <summary>The rows that gave no cell, by cause.</summary>
internal record struct SkippedRows(long NaNLabel, long MissingId, long ZeroWeight)
{
    public readonly long Total => NaNLabel + MissingId + ZeroWeight;

    public static SkippedRows operator +(SkippedRows left, SkippedRows right) =>
        new(left.NaNLabel + right.NaNLabel, left.MissingId + right.MissingId, left.ZeroWeight + right.ZeroWeight);

    public override readonly string ToString() =>
        $"{NaNLabel} with a NaN label, {MissingId} with a missing user or item id, {ZeroWeight} with a weight of 0";
}
