using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What all users share, or all items, in whichever partition they are.</summary>
internal sealed class Hyperparameters(Role role, int count, Prior prior)
{
    public Role Role => role;

    public int Count => count;

    public Prior Prior { get; set; } = prior;

    /// <summary>The posterior covariance of a member whose spread is 1.</summary>
    public Matrix<double> Shape { get; set; } = CreateMatrix.Dense<double>(prior.Rank, prior.Rank);

    /// <summary>The sums of the last half sweep, and the prior that it ran under.</summary>
    public (SweepSums Sums, Prior Prior) Last
    {
        get => field.Sums is null ? throw new InvalidOperationException("No sweep has run yet.") : field;
        set;
    }
}

/// <summary>A model in training, and the sweep that improves it.</summary>
internal sealed class Posterior(
    PartitionedMatrix matrix,
    Side itemSide,
    Hyperparameters users,
    Hyperparameters items,
    NoiseLevel noise,
    SolverContext context)
{
    /// <summary>
    /// The items' evidence is gathered this many floats at a time, so its memory does not grow with them.
    /// </summary>
    private const int EvidenceFloats = 1 << 20;

    private readonly HalfSweep _itemHalf = new(context);
    private (Evidence Sum, Evidence? Part)? _evidence;

    public PartitionedMatrix Matrix => matrix;

    public Side ItemSide { get; private set; } = itemSide;

    public Hyperparameters Users => users;

    public Hyperparameters Items => items;

    public NoiseLevel Noise { get; private set; } = noise;

    public int Rank => ItemSide.Rank;

    /// <summary>The mean over the cells of one of the last sweep's totals.</summary>
    public double MeanOf(Total total) => users.Last.Sums[total] / users.Last.Sums[Total.Cells];

    /// <summary>Applies a change to every user, or to every item.</summary>
    public void Change(Hyperparameters side, ISideChange change)
    {
        if (side == items)
        {
            ItemSide = change.Apply(ItemSide, context);
            return;
        }

        foreach (IUserPartition partition in matrix.Partitions)
        {
            partition.Change(change);
        }
    }

    /// <summary>
    /// Gives a side's prior the slopes that its members show, and returns the covariance around them.
    /// </summary>
    public Matrix<double> Regress(Hyperparameters side)
    {
        Matrix<double> moments = side == items
            ? Prior.MomentsOf(ItemSide, context.Kernel)
            : matrix.Partitions.Select(partition => partition.Moments()).Aggregate((sum, part) => sum + part);
        (side.Prior, Matrix<double> scatter) = side.Prior.Regress(moments);
        return scatter / side.Count;
    }

    /// <summary>Steps every item, then every user, and returns the expected mean squared error.</summary>
    /// <param name="regularise">
    /// Gives the covariance that a side's prior gets, from the one that best fits its posterior. Null learns only the
    /// slopes, and lets the noise only fall: too much noise early on would switch off factors that are real.
    /// </param>
    public double Sweep(Func<Hyperparameters, Matrix<double>, Matrix<double>>? regularise)
    {
        Learn(items, SweepSums.Add(StepItems()));
        var terms = SweepTerms.Create(users.Prior, items.Role, items.Shape);
        Learn(users, SweepSums.Add(matrix.Partitions.Select(partition => partition.Step(ItemSide, Noise, terms))));
        NoiseLevel fitted = NoiseModel.Refit(Noise, users.Last.Sums, matrix.Summary);
        Noise = regularise is not null || fitted.Typical < Noise.Typical ? fitted : Noise;
        return MeanOf(Total.SquaredError);

        void Learn(Hyperparameters side, SweepSums sums)
        {
            (side.Last, side.Shape) = ((sums, side.Prior), sums.Covariance / sums[Total.Spread]);
            Prior prior = PriorUpdate.Refit(side.Prior, sums, side.Count, context.Width);
            if (regularise is null)
            {
                side.Prior = side.Prior with { Slopes = prior.Slopes };
                return;
            }

            side.Prior = prior with { Covariance = regularise(side, prior.Covariance) };
            Change(side, new ReliabilityUpdate((float)(sums[Total.Misfit] / sums[Total.Variance])));
        }
    }

    /// <summary>About so many users, spread evenly over each partition; by default, all.</summary>
    public FittedMembers ExportUsers(int rank, int most = int.MaxValue) => matrix.Partitions
        .Select(partition => partition.Export(rank, 1 + ((most - 1) / matrix.Partitions.Count)))
        .Aggregate((all, part) => all.Append(part));

    /// <param name="rank">The model's rank, which may be above the fitted one.</param>
    /// <param name="history">How training went.</param>
    /// <param name="constants">The method's global parameters.</param>
    public Solution ToSolution(int rank, TrainingHistory history, params double[] constants)
    {
        FittedMembers fittedUsers = ExportUsers(rank), fittedItems = ItemSide.Export(rank);
        return new Solution(fittedUsers.Table, fittedItems.Table, history, constants)
        {
            Beliefs = new(Noise, Describe(users, matrix.Users, fittedUsers), Describe(items, matrix.Items, fittedItems))
            {
                PatternVectors = matrix.PatternVectors,
            },
        };
    }

    /// <summary>Solves a range of items at a time, from the evidence of all partitions.</summary>
    private IEnumerable<SweepSums> StepItems()
    {
        if (_evidence?.Sum.Rank != Rank)
        {
            int capacity =
                Math.Min(items.Count, VectorWidths.Pad(1 + (EvidenceFloats / Evidence.FloatsPerMember(Rank))));
            _evidence = (new(Rank, capacity), matrix.Partitions.Count > 1 ? new(Rank, capacity) : null);
        }

        (Evidence sum, Evidence? part) = _evidence.Value;
        var terms = SweepTerms.Create(items.Prior, users.Role, users.Shape);
        for (int first = 0; first < items.Count; first += sum.Capacity)
        {
            sum.Members = new Block(first, Math.Min(first + sum.Capacity, items.Count));
            matrix.Partitions[0].ScanItems(ItemSide, Noise, sum);
            foreach (IUserPartition partition in matrix.Partitions.Skip(1))
            {
                part!.Members = sum.Members;
                partition.ScanItems(ItemSide, Noise, part);
                sum.Add(part);
            }

            yield return _itemHalf.Solve(ItemSide, sum, terms);
        }
    }

    private Population Describe(Hyperparameters side, CovariateLayout layout, FittedMembers members)
    {
        (Prior prior, SweepSums sums) = (side.Prior, side.Last.Sums);
        Matrix<double> explained = Symmetric.Transform(
            sums.Moments.SubMatrix(1, prior.Terms - 1, 1, prior.Terms - 1), prior.Slopes.RemoveColumn(0));
        return new Population(
            [.. prior.Mean.Select(mean => (float)mean)],
            Symmetric.ToLower(prior.Covariance + (explained / side.Count)),
            Symmetric.ToLower(side.Shape),
            (float)(sums[Total.CellSpread] / matrix.Summary.CellCount))
        {
            Members = members.Beliefs,
            Regression = new PriorRegression(
                prior.Groups,
                layout.Scales,
                Array.ConvertAll(prior.Slopes.ToColumnMajorArray(), slope => (float)slope),
                Symmetric.ToLower(prior.Covariance),
                (float)prior.Widening),
        };
    }
}
