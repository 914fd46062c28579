using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;

namespace UnitMf.ML.Tests.Variational;

/// <summary>Both sides of a posterior in mid-training, with nothing left at a neutral value.</summary>
internal sealed class RandomSides<TRule, TOtherRule>
    where TRule : ISideRule
    where TOtherRule : ISideRule
{
    private const int OtherCount = 23;

    /// <summary>Counts around the vector widths and the tile of 128 cells; their number leaves lanes spare.</summary>
    private static readonly int[] s_cellCounts = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 127, 128, 129, 300, 1, 6, 31, 33];

    private readonly Random _random = new(1);

    public RandomSides(int rank)
    {
        var cells = new CellBuffer(hasTrials: true, hasWeights: true);
        foreach (int member in s_cellCounts.SelectMany((count, member) => Enumerable.Repeat(member, count)))
        {
            float value = Math.Clamp((1.2f * _random.NextSingle()) - 0.1f, 0, 1);
            cells.Add(member, cells.Count % OtherCount, value, _random.Next(1, 30), 0.2 + _random.NextDouble());
        }

        SparseMatrix matrix = cells.ToMatrix(s_cellCounts.Length, OtherCount);
        (Covariates[] own, Covariates[] other) = Covariates.Of(matrix, Context);
        Own = Create<TRule>(matrix.ByUser, own, rank);
        Other = Create<TOtherRule>(matrix.ByItem, other, rank);
    }

    public SolverContext Context { get; } = new(Seed: 1, Threads: 1);

    public NoiseLevel Noise { get; } = new(Floor: 0.1f, PerTrial: 0.6f, TypicalTrials: 7);

    public Side Own { get; }

    public Side Other { get; }

    public Vector<double>[] OwnParameters => Read<TRule>(Own);

    public Vector<double>[] OtherParameters => Read<TOtherRule>(Other);

    /// <summary>What the next half sweep should find for each of the own side's members.</summary>
    public PlainMember[] Expect(PlainSide model)
    {
        Vector<double>[] others = OtherParameters;
        return [.. OwnParameters.Select((own, index) => new PlainMember(model, Own, index, own, Other, others, Noise))];
    }

    private static Vector<double>[] Read<TSideRule>(Side side)
        where TSideRule : ISideRule => [.. Enumerable.Range(0, side.Count).Select(member =>
        {
            float[] parameters = new float[side.Rank];
            side.Read<TSideRule>(member, parameters);
            return Dense.ToVector(parameters);
        })];

    private Side Create<TSideRule>(CellGroups cells, Covariates[] covariates, int rank)
        where TSideRule : ISideRule
    {
        var prior = new Prior(_random.NextMatrix(rank, Prior.Terms, 0.1), 0.1 * _random.NextCovariance(rank));
        var side = new Side(cells, covariates, prior) { Shape = _random.NextCovariance(rank) };
        for (int member = 0; member < side.Count; member++)
        {
            Vector<double> parameters =
                typeof(TSideRule) == typeof(NeedRule) ? _random.NextShares(rank)
                : typeof(TSideRule) == typeof(SkillRule) ? CreateVector.Dense(rank, _ => _random.NextDouble())
                : _random.NextVector(rank, 0.25);
            side.Write<TSideRule>(member, parameters.ToSingle().ToArray());
            side.Members[member].Reliability = 0.5f + _random.NextSingle();
            side.Members[member].Spread = 0.05f * _random.NextSingle();
        }

        return side;
    }
}
