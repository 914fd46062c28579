namespace UnitMf.ML.Models;

/// <summary>Everything that a fitted model holds, in the one shape that all methods share. Never changed.</summary>
/// <param name="Users">The rows of the matrix.</param>
/// <param name="Items">The columns of the matrix.</param>
/// <param name="Constants">The method's global parameters, such as SMF's σ.</param>
/// <param name="OverallRate">The mean training value.</param>
/// <param name="Seen">The pairs that the model was fitted to.</param>
/// <param name="History">How training went.</param>
internal sealed record ModelState(
    ModelSide Users,
    ModelSide Items,
    double[] Constants,
    float OverallRate,
    SeenPairs Seen,
    TrainingHistory History)
{
    /// <summary>What fold-in and warm starts need; only the variational solver has it.</summary>
    public Beliefs? Beliefs { get; init; }
}
