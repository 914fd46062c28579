using Microsoft.ML;
using UnitMf.ML.Evaluation;

namespace UnitMf.ML;

/// <summary>An entry in a comparison: any estimator that adds a score column, and a name for it.</summary>
public sealed class UnitMfMethod
{
    /// <summary>Names an estimator.</summary>
    /// <param name="name">The name of its row in the tables.</param>
    /// <param name="estimator">A trainer or a whole pipeline. It must score every row, and keep their order.</param>
    public UnitMfMethod(string name, IEstimator<ITransformer> estimator)
        : this(name, [new Candidate(null, estimator ?? throw new ArgumentNullException(nameof(estimator)))])
    {
    }

    private UnitMfMethod(string name, Candidate[] candidates)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        Name = name;
        Candidates = candidates;
    }

    /// <summary>The name of its row in the tables.</summary>
    public string Name { get; }

    /// <summary>A back-test's simplest rival, which needs no estimator: each pair does as it did last time.</summary>
    internal static UnitMfMethod LastRate { get; } = new("Last rate", candidates: []);

    /// <summary>What a ready-made method was offered and cannot use: "attributes", "dates" or both.</summary>
    internal List<string> Ignored { get; } = [];

    internal IReadOnlyList<Candidate> Candidates { get; }

    /// <summary>
    /// A method that is tuned anew in each fold: the setting with the lowest RMSE on a part of that fold's training
    /// cells is then trained on all of them. Test cells play no part in the choice.
    /// </summary>
    /// <typeparam name="TSetting">A rank, say, or a tuple of several options.</typeparam>
    /// <param name="name">The name of its row in the tables.</param>
    /// <param name="settings">The settings to try. The first wins a tie.</param>
    /// <param name="createEstimator">Makes the estimator for a setting.</param>
    public static UnitMfMethod Search<TSetting>(
        string name, IEnumerable<TSetting> settings, Func<TSetting, IEstimator<ITransformer>> createEstimator) =>
        new(name, Candidate.For(settings, createEstimator));
}
