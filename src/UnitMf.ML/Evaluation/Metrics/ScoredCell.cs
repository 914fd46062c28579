namespace UnitMf.ML.Evaluation;

/// <summary>A true value beside its prediction.</summary>
/// <param name="Group">The dense index of the item or user that ranks this cell, or <see cref="NoGroup"/>.</param>
/// <param name="Value">The true value.</param>
/// <param name="Score">The predicted value.</param>
/// <param name="Trials">How many trials the true value rests on.</param>
internal readonly record struct ScoredCell(int Group, double Value, double Score, double Trials = 1)
{
    public const int NoGroup = -1;
}
