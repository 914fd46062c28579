using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>What the variational solver learned beside the parameters: for intervals, updates, warm starts.</summary>
/// <param name="Noise">How far values scatter around their scores.</param>
/// <param name="Users">The users as a population.</param>
/// <param name="Items">The items as a population.</param>
internal sealed record Beliefs(NoiseLevel Noise, Population Users, Population Items)
{
    /// <summary>Each trained item's part in its users' patterns; null in a model of format version 1.</summary>
    public RowTable? PatternVectors { get; init; }

    /// <summary>What a pair's record is worth; null if the model keeps no records.</summary>
    public OwnPartPrior? OwnParts { get; init; }

    /// <summary>What intervals add to the posterior; null in a model that was saved without it.</summary>
    public Ignorance? Ignorance { get; init; }

    /// <summary>The groups that training found to be separate; null if all ids are well linked.</summary>
    public Grouping? Groups { get; init; }

    /// <summary>The factors that were fitted. Any further ones, up to the model's rank, are zero.</summary>
    public int Rank => Users.Mean.Length;

    /// <summary>The model's beliefs, or an error that says what the given feature needs.</summary>
    public static Beliefs Of(UnitMfModelParameters model, string feature) =>
        model.State.Beliefs ?? throw new NotSupportedException(
            $"{feature} needs the priors that the default solver of SMF and EMF learns, " +
            $"and this {model.Method} model has none. " +
            "Train it again on all cells, or use Smf() or Emf() with the default solver.");
}
