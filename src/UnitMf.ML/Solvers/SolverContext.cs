using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What every solver gets beside the matrix: a seed, threads, and a line back to the caller.</summary>
internal sealed record SolverContext(int Seed, int Threads) : Workers(Threads)
{
    public VectorWidth Width { get; init; } = VectorWidths.Best;

    public RowKernel Kernel => RowKernel.For(Width);

    /// <summary>Takes the iteration's number, from 1, and its loss.</summary>
    public Action<int, double>? OnIteration { get; init; }

    /// <summary>Takes a message about something that the caller may not have meant.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Takes a message about how the data was understood.</summary>
    public Action<string>? OnInfo { get; init; }

    /// <summary>Where the variational solver keeps its state, if anywhere.</summary>
    public ICheckpoints? Checkpoints { get; init; }

    /// <summary>Reports a finished iteration, and stops training if the caller has asked for that.</summary>
    public void Report(int iteration, double loss)
    {
        OnIteration?.Invoke(iteration, loss);
        Cancellation.ThrowIfCancellationRequested();
    }
}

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

    /// <summary>The family that the variational solver fitted; null for the others.</summary>
    public IModelFamily? Family { get; init; }

    /// <summary>The training cells added up by pair, if the model is to keep records.</summary>
    public RecordTally? Records { get; init; }

    /// <inheritdoc cref="Intake.WarmGrowth"/>
    public double WarmGrowth { get; init; } = 1;

    /// <summary>What the users' attributes gave, if they had any.</summary>
    public AttributeOutcome? UserAttributes { get; init; }

    /// <summary>What the items' attributes gave, if they had any.</summary>
    public AttributeOutcome? ItemAttributes { get; init; }
}

/// <summary>What a side's attributes say, and the ids with no cell whose rows end the side's table.</summary>
internal sealed record AttributeOutcome(AttributeModel Model, string[] NewIds);
