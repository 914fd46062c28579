using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>What a solver returns: parameters in the matrix's own order, without ids.</summary>
/// <param name="Users">The users' factors and biases.</param>
/// <param name="Items">The items' factors and biases.</param>
/// <param name="History">How training went.</param>
/// <param name="Constants">The method's global parameters.</param>
internal sealed record Solution(
    FactorTable Users, FactorTable Items, TrainingHistory History, params double[] Constants)
{
    /// <summary>What the variational solver learned beside the parameters; null for the others.</summary>
    public Beliefs? Beliefs { get; init; }
}
