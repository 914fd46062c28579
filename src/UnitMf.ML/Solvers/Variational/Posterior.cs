using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What all users share, or all items, in whichever partition they are.</summary>
internal sealed class Hyperparameters(SideKind kind, Prior prior)
{
    public SideKind Kind => kind;

    /// <summary>The members that take part in a sweep.</summary>
    public int Count { get; set; }

    public Prior Prior { get; set; } = prior;

    /// <summary>The posterior covariance of a member whose spread is 1.</summary>
    public Matrix<double> Shape { get; set; } = CreateMatrix.Dense<double>(prior.Rank, prior.Rank);

    /// <summary>
    /// How far the prior covariance is shrunk toward a sphere: as if by some members, more for more entries. A side
    /// with few members cannot estimate a full one, and would switch off factors that are real.
    /// </summary>
    public double ShareOfSphere => 1 / (1 + (64.0 * Count / (Prior.Rank * (Prior.Rank + 4))));

    /// <summary>The sums of the last half sweep, and the prior that it ran under.</summary>
    public (SweepSums Sums, Prior Prior) Last
    {
        get => field.Sums is null ? throw new InvalidOperationException("No sweep has run yet.") : field;
        set;
    }
}

/// <summary>A model in training, and the sweep that improves it.</summary>
internal sealed class Posterior
{
    /// <summary>
    /// The items' evidence is gathered this many floats at a time, so its memory does not grow with them.
    /// </summary>
    private const int EvidenceFloats = 1 << 20;

    private readonly SolverContext _context;
    private readonly HalfSweep _itemHalf;

    /// <summary>Whether the users have had one step only, so that their errors are not noise yet.</summary>
    private bool _areUsersNew;

    /// <summary>Takes over the users that the partitions have, and gives the items parameters of zero.</summary>
    public Posterior(
        PartitionedMatrix matrix, Hyperparameters users, Hyperparameters items, NoiseLevel noise, SolverContext context)
    {
        (Matrix, Users, Items, Noise, _context, _itemHalf) = (matrix, users, items, noise, context, new(context));
        ItemSide = new Side(items.Kind, items.Prior.Rank, matrix.ItemCovariates);
        (users.Count, items.Count) = (matrix.Summary.UserCount, ItemSide.Count);
    }

    public PartitionedMatrix Matrix { get; }

    public Side ItemSide { get; private set; }

    public Hyperparameters Users { get; }

    public Hyperparameters Items { get; }

    public NoiseLevel Noise { get; private set; }

    public int Rank => ItemSide.Rank;

    /// <summary>Whether only a sample of the users takes part so far.</summary>
    public bool IsSampling => Users.Count < Matrix.Summary.UserCount;

    private Partitions Partitions => Matrix.Partitions;

    /// <summary>Gives every item, and one user in so many, parameters of zero.</summary>
    public static Posterior Start(
        PartitionedMatrix matrix,
        Hyperparameters users,
        Hyperparameters items,
        NoiseLevel noise,
        SolverContext context,
        int oneIn = 1)
    {
        var posterior = new Posterior(matrix, users, items, noise, context);
        posterior.StartUsers(oneIn);
        return posterior;
    }

    /// <summary>Replaces the sample by all users, fitted to the items that it has taught.</summary>
    public void StopSampling()
    {
        StartUsers(oneIn: 1);
        Change(Users, new PriorMeans(Users.Prior.SlopeRows));

        // Going past the optimum pays only once the items answer in turn.
        StepUsers(relaxation: 1);
        _areUsersNew = true;
    }

    /// <summary>The mean over the cells of one of the last sweep's totals.</summary>
    public double MeanOf(Total total) => Users.Last.Sums[total] / Users.Last.Sums[Total.Cells];

    /// <summary>Takes the noise to be only a share of what it was, which leaves the rest to be explained.</summary>
    public void LowerNoise(float share) =>
        Noise = Noise with { Floor = share * Noise.Floor, PerTrial = share * Noise.PerTrial };

    /// <summary>Applies a change to every user, or to every item.</summary>
    public void Change(Hyperparameters side, ISideChange change)
    {
        if (side == Items)
        {
            ItemSide = change.Apply(ItemSide, _context);
            return;
        }

        Partitions.Tell((partition, _) => partition.Change(change));
    }

    /// <summary>
    /// Gives a side's prior the slopes that its members show, and returns the covariance around them.
    /// </summary>
    public Matrix<double> Regress(Hyperparameters side)
    {
        Matrix<double> moments = side == Items
            ? Prior.MomentsOf(ItemSide, _context.Kernel)
            : Partitions.Ask(partition => partition.Moments()).Aggregate((sum, part) => sum + part);
        (side.Prior, Matrix<double> scatter) = side.Prior.Regress(moments);
        return scatter / side.Count;
    }

    /// <summary>Steps every item, then every user, and returns the expected mean squared error.</summary>
    /// <param name="regularise">
    /// Gives the covariance that a side's prior gets, from the one that best fits its posterior. Null learns only the
    /// slopes, and lets the noise only fall: too much noise early on would switch off factors that are real.
    /// </param>
    /// <param name="relaxation">See <see cref="Batch{T}.Relaxation"/>.</param>
    public double Sweep(Func<Hyperparameters, Matrix<double>, Matrix<double>>? regularise, float relaxation = 1)
    {
        Keep(Items, SweepSums.Add(StepItems(relaxation)));
        Keep(Users, StepUsers(relaxation));

        // Neither half needs the other side's prior, so both are refitted now, side by side.
        _context.Invoke(() => Refit(Items), () => Refit(Users));
        NoiseLevel fitted = NoiseModel.Refit(Noise, Users.Last.Sums, Matrix.Summary, Users.Kind);
        Noise = !_areUsersNew && (regularise is not null || fitted.Typical < Noise.Typical) ? fitted : Noise;
        _areUsersNew = false;
        return MeanOf(Total.SquaredError);

        void Keep(Hyperparameters side, SweepSums sums)
        {
            (side.Last, side.Shape) = ((sums, side.Prior), sums.Covariance / sums[Total.Spread]);
            if (regularise is not null)
            {
                Change(side, new ReliabilityUpdate((float)(sums[Total.Misfit] / sums[Total.Variance])));
            }
        }

        void Refit(Hyperparameters side)
        {
            Prior prior = PriorUpdate.Refit(side.Prior, side.Last.Sums, side.Count, _context.Width);
            side.Prior = regularise is null
                ? side.Prior with { Slopes = prior.Slopes }
                : prior with { Covariance = regularise(side, prior.Covariance) };
        }
    }

    /// <summary>About so many users, spread evenly over each partition; by default, all.</summary>
    public FittedMembers ExportUsers(int rank, int most = int.MaxValue) => FittedMembers.Join(
        [.. Partitions.Ask(partition => partition.Export(rank, 1 + ((most - 1) / Partitions.Users.Count)))]);

    /// <summary>Ends the fit: no sweep may follow, since separate groups get more factors.</summary>
    /// <param name="settings">Gives the model's rank, which may be above the fitted one.</param>
    /// <param name="history">How training went.</param>
    /// <param name="family">The family that was fitted.</param>
    /// <param name="constants">The method's global parameters.</param>
    public Solution ToSolution(
        VariationalSettings settings, TrainingHistory history, IModelFamily family, params double[] constants)
    {
        Grouping? groups = GroupSeparation.Apply(this, family, settings);
        int rank = settings.Rank ?? Rank;
        FittedMembers fittedUsers = ExportUsers(rank), fittedItems = ItemSide.Export(rank);
        return new Solution(fittedUsers.Table, fittedItems.Table, history, constants)
        {
            Family = family,
            Beliefs = new(Noise, Describe(Users, Matrix.Users, fittedUsers), Describe(Items, Matrix.Items, fittedItems))
            {
                PatternVectors = Matrix.PatternVectors,
                Groups = groups,
            },
        };
    }

    /// <summary>Solves a range of items at a time, from the evidence of all partitions.</summary>
    private IEnumerable<SweepSums> StepItems(float relaxation)
    {
        int step = VectorWidths.Pad(1 + (EvidenceFloats / Evidence.FloatsPerMember(Rank)));
        SweepTerms terms = TermsFor(Items, Users, relaxation);
        for (int first = 0; first < Items.Count; first += step)
        {
            var block = new Block(first, Math.Min(first + step, Items.Count));
            Evidence evidence = Partitions.Ask(partition => partition.ScanItems(ItemSide, block, Noise))
                .Aggregate((sum, part) => sum.Add(part));
            yield return _itemHalf.Solve(ItemSide, evidence, terms);
        }
    }

    private SweepSums StepUsers(float relaxation)
    {
        SweepTerms terms = TermsFor(Users, Items, relaxation);
        return SweepSums.Add(Partitions.Ask(partition => partition.Step(ItemSide, Noise, terms)));
    }

    /// <summary>
    /// EMF's covariances ignore its constraints, and so make the other side seem more uncertain than it is. That is
    /// made up for, except at rates near 0 or 1: there EMF's equal noise in all cells is wrong, and it would overfit.
    /// </summary>
    private SweepTerms TermsFor(Hyperparameters own, Hyperparameters other, float relaxation)
    {
        double centrality = 4 * Forecast.Room(Matrix.Summary.Mean);
        double share = other.Kind.IsProbit ? 1 : 1 - (StepConstants.CutByConstraints * centrality * centrality);
        return SweepTerms.Create(own.Prior, other.Kind, share * other.Shape) with { Relaxation = relaxation };
    }

    private void StartUsers(int oneIn) =>
        Users.Count = Partitions.Ask(partition => partition.Start(Users.Kind, Rank, oneIn)).Sum();

    private Population Describe(Hyperparameters side, CovariateLayout layout, FittedMembers members)
    {
        (Prior prior, SweepSums sums) = (side.Prior, side.Last.Sums);
        Matrix<double> explained = Symmetric.Transform(
            sums.Moments.SubMatrix(1, prior.Terms - 1, 1, prior.Terms - 1), prior.Slopes.RemoveColumn(0));
        return new Population(
            [.. prior.Mean.Select(mean => (float)mean)],
            Symmetric.ToLower(prior.Covariance + (explained / side.Count)),
            Symmetric.ToLower(side.Shape),
            (float)(sums[Total.CellSpread] / Matrix.Summary.CellCount))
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
