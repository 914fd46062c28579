namespace UnitMf.ML.Models;

/// <summary>The users of a model, or its items.</summary>
/// <param name="Ids">The caller's ids.</param>
/// <param name="Table">Their parameters, in the same order.</param>
/// <param name="TrainedCount">How many came from training; those after them were folded in.</param>
internal sealed record ModelSide(IdMap Ids, FactorTable Table, int TrainedCount)
{
    public int Count => Ids.Count;
}
