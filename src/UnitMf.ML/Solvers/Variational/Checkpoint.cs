using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Keeps a fit's state between two sweeps. A fit that goes on from there has the same bits.</summary>
internal interface ICheckpoints
{
    /// <summary>Where to go on from; null to start.</summary>
    Checkpoint? Latest { get; }

    bool IsDue { get; }

    /// <summary>The users of one partition, at <see cref="Latest"/>.</summary>
    SideState ReadUsers(int partition);

    /// <param name="checkpoint">All but the users.</param>
    /// <param name="users">Each partition's users, which are fetched as they are asked for.</param>
    void Save(Checkpoint checkpoint, IEnumerable<SideState> users);
}

/// <summary>All that the next sweep depends on, but for the users and what follows from the cells.</summary>
/// <param name="Schedule">The sweeps so far.</param>
/// <param name="Search">How far SMF, or EMF's pilot, has come with its rank; null in EMF proper.</param>
/// <param name="Noise">The dispersion of the cells.</param>
/// <param name="Users">What the users share.</param>
/// <param name="Items">What the items share.</param>
/// <param name="ItemSide">The items themselves.</param>
internal sealed record Checkpoint(
    ScheduleState Schedule,
    RankSearch? Search,
    NoiseLevel Noise,
    Checkpoint.Shared Users,
    Checkpoint.Shared Items,
    SideState ItemSide)
{
    /// <summary>Saves the fit, if a checkpoint is due and there is more to do.</summary>
    public static void Offer(Posterior posterior, Schedule schedule, RankSearch? search, ICheckpoints? checkpoints)
    {
        if (!schedule.Done && checkpoints is { IsDue: true })
        {
            checkpoints.Save(
                new Checkpoint(
                    schedule.State, search, posterior.Noise, Of(posterior.Users), Of(posterior.Items),
                    SideState.Of(posterior.ItemSide)),
                posterior.Matrix.Partitions.Ask(partition => partition.Save()));
        }

        static Shared Of(Hyperparameters side) => new(side.Kind, side.Prior, side.Shape);
    }

    public Posterior Resume(PartitionedMatrix matrix, Schedule schedule, SolverContext context)
    {
        schedule.Resume(Schedule);
        var posterior = Posterior.Start(matrix, Restore(Users), Restore(Items), Noise, context);
        posterior.Change(posterior.Items, ItemSide);
        matrix.Partitions.Tell((partition, index) => partition.Change(context.Checkpoints!.ReadUsers(index)));
        return posterior;

        static Hyperparameters Restore(Shared side) => new(side.Kind, side.Prior) { Shape = side.Shape };
    }

    internal sealed record Shared(SideKind Kind, Prior Prior, Matrix<double> Shape);
}

/// <summary>Consecutive members, exactly as a side holds them. As a change, it makes them so again.</summary>
/// <param name="First">The number of the first in its side.</param>
/// <param name="Features">Their features.</param>
/// <param name="Members">The rest.</param>
internal sealed record SideState(int First, RowTable Features, Member[] Members) : ISideChange
{
    /// <summary>All members. It shares the side's memory, and so holds only until that changes.</summary>
    public static SideState Of(Side side) => new(First: 0, side.Features, side.Members);

    public Side Apply(Side side, SolverContext context)
    {
        Features.Span.CopyTo(side.Features.Rows(First, Features.Count));
        Members.CopyTo(side.Members, First);
        return side;
    }
}
