using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Data;

/// <summary>Training data as solvers need it, with the ids and columns that it came from.</summary>
internal sealed record TrainingSet(
    SparseMatrix Matrix, IdMap Users, IdMap Items, IdBinding UserBinding, IdBinding ItemBinding, SkippedRows Skipped);

/// <summary>The rows that gave no cell, by cause.</summary>
internal record struct SkippedRows(long NaNLabel, long MissingId, long ZeroWeight)
{
    public readonly long Total => NaNLabel + MissingId + ZeroWeight;

    public static SkippedRows operator +(SkippedRows left, SkippedRows right) =>
        new(left.NaNLabel + right.NaNLabel, left.MissingId + right.MissingId, left.ZeroWeight + right.ZeroWeight);

    public override readonly string ToString() =>
        $"{NaNLabel} with a NaN label, {MissingId} with a missing user or item id, {ZeroWeight} with a weight of 0";
}
