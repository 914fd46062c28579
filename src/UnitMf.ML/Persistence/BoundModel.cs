namespace UnitMf.ML.Persistence;

/// <summary>A model together with the columns that feed it: what a transformer holds, and what a zip stores.</summary>
internal sealed record BoundModel(UnitMfModelParameters Model, IdBinding User, IdBinding Item);
