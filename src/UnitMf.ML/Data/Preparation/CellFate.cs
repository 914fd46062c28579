namespace UnitMf.ML.Data;

/// <summary>Whether a cell passed the filters, and if not, which one it failed.</summary>
internal enum CellFate : byte
{
    Kept,
    TooFewTrials,
    SparseUser,
    SparseItem,
}
