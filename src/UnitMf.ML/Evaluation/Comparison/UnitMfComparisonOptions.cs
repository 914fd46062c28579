using Microsoft.ML;

namespace UnitMf.ML;

/// <summary>Options for comparing methods and for searching over their settings.</summary>
/// <remarks>The ready-made methods train on the columns named here, the trials column included.</remarks>
public sealed class UnitMfComparisonOptions : UnitMfMetricOptions
{
    /// <summary>How to divide the cells into training and test sets. The default is 3-fold cross-validation.</summary>
    public SplitProtocol Protocol { get; set; } = SplitProtocol.KFold();

    /// <summary>How a search holds out validation cells from the training cells. The default is 20%, once.</summary>
    public SplitProtocol ValidationProtocol { get; set; } = SplitProtocol.MonteCarlo(numberOfRounds: 1);

    /// <summary>The ranks that each ready-made method searches over. When empty, each uses its default.</summary>
    public IReadOnlyList<int> Ranks { get; set; } = [];

    /// <summary>The users' attributes, for the ready-made SMF and EMF. The other methods cannot use them.</summary>
    public IDataView? UserAttributes { get; set; }

    /// <summary>The items' attributes, for the ready-made SMF and EMF. The other methods cannot use them.</summary>
    public IDataView? ItemAttributes { get; set; }

    /// <summary>Whether the ready-made SMF and EMF use each pair's own record, or give the pure score.</summary>
    public bool UseOwnRecord { get; set; } = true;

    /// <summary>The seed of the splits and of the ready-made methods.</summary>
    public int Seed { get; set; }

    /// <summary>Stops the work between two fits, and the ready-made methods during a fit.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>Is told before each method starts a fold, or each setting of a search on its own starts.</summary>
    public IProgress<ComparisonProgress>? Progress { get; set; }

    /// <summary>How many fits may run side by side. A caller's own estimators may not bear that.</summary>
    internal int FitsAtOnce { get; set; } = 1;

    /// <summary>Is given each method's result as soon as it has one.</summary>
    internal Action<MethodResult>? OnResult { get; set; }

    internal override void Validate()
    {
        base.Validate();
        ArgumentNullException.ThrowIfNull(Protocol);
        ArgumentNullException.ThrowIfNull(ValidationProtocol);
        if ((Protocol.InTime, ValidationProtocol.InTime) is ({ ColumnName: var test }, { ColumnName: var validation })
            && test != validation)
        {
            throw new ArgumentException($"The protocols have their dates in '{test}' and '{validation}'. Name one.");
        }

        ArgumentNullException.ThrowIfNull(Ranks);
        foreach (int rank in Ranks)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(rank, 1, nameof(Ranks));
        }
    }
}

/// <summary>How far a comparison or a search has come.</summary>
/// <param name="Name">The method, or in a search the setting, that is about to be trained.</param>
/// <param name="CompletedSteps">The number of steps behind it.</param>
/// <param name="TotalSteps">Methods times folds, or in a search the number of settings.</param>
public readonly record struct ComparisonProgress(string Name, int CompletedSteps, int TotalSteps);
