namespace UnitMf.ML;

/// <summary>The options of every method that can be fitted by mini-batch stochastic gradient descent.</summary>
public abstract class StochasticGradientOptions : FactorizationOptions
{
    private protected StochasticGradientOptions()
    {
    }

    /// <summary>
    /// The longest step that one cell makes a user or an item take, up to 2; 0.5 by default. The rate falls whenever
    /// an epoch raises the loss, and fades over the epochs. The variational solver takes none.
    /// </summary>
    public double? LearningRate { get; set; }

    /// <summary>
    /// The cells in a batch; by default 8 below 10,000 cells and 128 from there on. The variational solver takes none.
    /// </summary>
    public int? BatchSize { get; set; }

    private protected override void Validate()
    {
        base.Validate();

        // Longer steps throw the parameters into a link's flat tails, from where no gradient leads back.
        Require(LearningRate is null or (> 0 and <= 2), LearningRate, "above 0 and at most 2, or null");
        Require(BatchSize is null or >= 1, BatchSize, "at least 1, or null");
    }
}
