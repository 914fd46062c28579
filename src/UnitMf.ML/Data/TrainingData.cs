using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>What a trainer must know of its data, wherever the cells are: their ids, columns and numbers.</summary>
internal abstract record TrainingData(
    CellSchema Columns, IdMap Users, IdMap Items, IdBinding UserBinding, IdBinding ItemBinding, SkippedRows Skipped)
{
    /// <summary>The cells once more, with their dates; null if they have none.</summary>
    public DatedCell[]? Log { get; init; }

    public abstract long CellCount { get; }

    /// <summary>The cells' trials as updates count them: one a cell, unless the variational solver has more.</summary>
    public virtual double TrialCount => CellCount;

    /// <summary>The mean value, under the example weights.</summary>
    public abstract double Mean { get; }

    public abstract int[] CellsPerUser { get; }

    public abstract int[] CellsPerItem { get; }

    /// <summary>Each cell's item, user by user, for a model of so many items.</summary>
    public abstract PairList ListCells(int itemCount);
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

    public override int[] CellsPerItem => Matrix.ByUser.CountOthers(Matrix.ItemCount);

    public override PairList ListCells(int itemCount) => PairList.OfCells(Matrix.ByUser, itemCount);
}

/// <summary>The rows that gave no cell, by cause.</summary>
internal record struct SkippedRows(long NaNLabel, long MissingId, long ZeroWeight, long MissingDate = 0)
{
    public readonly long Total => NaNLabel + MissingId + ZeroWeight + MissingDate;

    public static SkippedRows operator +(SkippedRows left, SkippedRows right) => new(
        left.NaNLabel + right.NaNLabel,
        left.MissingId + right.MissingId,
        left.ZeroWeight + right.ZeroWeight,
        left.MissingDate + right.MissingDate);

    public override readonly string ToString() =>
        $"{NaNLabel} with a NaN label, {MissingId} with a missing user or item id, {ZeroWeight} with a weight of 0" +
        (MissingDate > 0 ? $", {MissingDate} with a missing date" : "");
}
