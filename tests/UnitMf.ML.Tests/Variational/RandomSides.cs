using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;

namespace UnitMf.ML.Tests.Variational;

/// <summary>A posterior in mid-training, with nothing left at a neutral value. Its users are the own side.</summary>
internal sealed class RandomSides
{
    private const int OtherCount = 23;

    /// <summary>Counts around the vector widths and the tile of 128 cells; their number leaves lanes spare.</summary>
    private static readonly int[] s_cellCounts = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 127, 128, 129, 300, 1, 6, 31, 33];

    private readonly Random _random = new(1);
    private readonly UserPartition _partition;

    public RandomSides(SideKind own, SideKind other, int rank, VectorWidth width)
    {
        var cells = new CellBuffer(hasTrials: true, hasWeights: true);
        foreach (int member in s_cellCounts.SelectMany((count, member) => Enumerable.Repeat(member, count)))
        {
            float value = Math.Clamp((1.2f * _random.NextSingle()) - 0.1f, 0, 1);
            cells.Add(member, cells.Count % OtherCount, value, _random.Next(1, 30), 0.2 + _random.NextDouble());
        }

        SparseMatrix matrix = cells.ToMatrix(s_cellCounts.Length, OtherCount);
        (Cells, Context) = (matrix.ByUser, new(Seed: 1, Threads: 1) { Width = width });
        _partition = new UserPartition(matrix, Context);
        var partitioned = new PartitionedMatrix(new([_partition]), null, null, usePatterns: true, Context);
        _partition.Start(own, rank, oneIn: 1);
        var items = new Side(other, rank, partitioned.ItemCovariates);
        Posterior = new Posterior(
            partitioned,
            Randomise(Own, partitioned.Users),
            Randomise(items, partitioned.Items),
            new NoiseLevel(Floor: 0.1f, PerTrial: 0.6f, TypicalTrials: 7),
            Context);
        Posterior.Change(Posterior.Items, SideState.Of(items));
    }

    public SolverContext Context { get; }

    public CellGroups Cells { get; }

    public Posterior Posterior { get; }

    public Side Own => _partition.Users;

    public Side Other => Posterior.ItemSide;

    public SweepTerms Terms => SweepTerms.Create(Posterior.Users.Prior, Other.Kind, Posterior.Items.Shape) with
    {
        Relaxation = StepConstants.OverRelaxation,
    };

    public Vector<double>[] OwnParameters => Read(Own);

    public Vector<double>[] OtherParameters => Read(Other);

    public static VectorWidth WidthOf<T>()
        where T : unmanaged, ILanes<T> => (VectorWidth)Array.IndexOf([1, 4, 8, 16], T.Count);

    /// <summary>What the next half sweep should find for each of the own side's members.</summary>
    public PlainMember[] Expect(PlainSide model) =>
        [.. Enumerable.Range(0, Own.Count).Select(index => new PlainMember(model, this, index))];

    public SweepSums Step() => _partition.Step(Other, Posterior.Noise, Terms);

    private static Vector<double>[] Read(Side side) => [.. Enumerable.Range(0, side.Count).Select(member =>
    {
        float[] parameters = new float[side.Rank];
        side.Read(member, parameters);
        return Dense.ToVector(parameters);
    })];

    private Hyperparameters Randomise(Side side, CovariateLayout layout)
    {
        int rank = side.Rank;
        for (int member = 0; member < side.Count; member++)
        {
            Vector<double> parameters = side.Kind switch
            {
                SideKind<NeedRule> => _random.NextShares(rank),
                SideKind<SkillRule> => CreateVector.Dense(rank, _ => _random.NextDouble()),
                _ => _random.NextVector(rank, 0.25),
            };
            side.Write(member, parameters.ToSingle().ToArray());
            side.Members[member].Reliability = 0.5f + _random.NextSingle();
            side.Members[member].Spread = 0.05f * _random.NextSingle();
        }

        var prior = new Prior(
            _random.NextMatrix(rank, side.Covariates.Table.Width, 0.1),
            0.1 * _random.NextCovariance(rank),
            layout.Groups);
        return new(side.Kind, prior) { Shape = _random.NextCovariance(rank) };
    }
}
