using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What a method does with one side's biases.</summary>
internal enum BiasUse
{
    None,
    Free,
    Penalized,
}

/// <summary>All that sets one method fitted by stochastic gradient descent apart from another.</summary>
internal interface ILink
{
    static abstract BiasUse UserBiases { get; }

    static abstract BiasUse ItemBiases { get; }

    /// <summary>The typical ridge, as a multiple of the noise in a row's gradient. A flatter link needs less.</summary>
    static abstract double PenaltyStrength { get; }

    /// <summary>The start value of the method's one global parameter.</summary>
    static virtual float StartGlobal(SparseMatrix matrix) => 0;

    /// <summary>The fitted model's constants, given the global parameter.</summary>
    static virtual double[] Constants(float global) => [];

    /// <summary>The fitted model's score.</summary>
    /// <param name="userTerm">w·z plus the user's bias.</param>
    /// <param name="itemBias">The item's bias.</param>
    /// <param name="constants">The result of <see cref="Constants"/>.</param>
    static abstract double Predict(double userTerm, double itemBias, double[] constants);

    /// <summary>The score and its derivatives, for a vector of cells.</summary>
    static abstract Prediction<T> Differentiate<T>(T userTerm, T itemBias, float global)
        where T : unmanaged, ILanes<T>;
}

/// <summary>
/// A score, and its derivative by each argument of <see cref="ILink.Differentiate"/> that is learned.
/// </summary>
internal readonly record struct Prediction<T>(T Value, T ByUserTerm, T ByItemBias, T ByGlobal);
