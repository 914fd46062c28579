using BenchmarkDotNet.Attributes;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Benchmarks.Micro;

/// <summary>The top 10 of 100,000 items on one thread, against loops over a prediction engine.</summary>
[MemoryDiagnoser]
public class RecommendBenchmarks
{
    private const int UserCount = 64, ItemCount = 100_000, Rank = 16, Count = 10;

    private readonly string[] _users = [.. Enumerable.Range(0, UserCount).Select(user => $"user{user}")];
    private readonly string[] _items = [.. Enumerable.Range(0, ItemCount).Select(item => $"item{item}")];
    private UnitMfModelParameters _model = null!;
    private PredictionEngine<Pair, Prediction> _fitted = null!;
    private PredictionEngine<Pair, Prediction> _loaded = null!;
    private int _turn;

    private string NextUser => _users[_turn++ % UserCount];

    [GlobalSetup]
    public void Setup()
    {
        var ml = new MLContext(seed: 1);
        DataViewSchema schema = ml.Data.LoadFromEnumerable<Pair>([]).Schema;
        _model = CreateModel();
        ITransformer fitted = ml.Model.CreateUnitMfTransformer(_model, schema);
        using var zip = new MemoryStream();
        ml.Model.Save(fitted, schema, zip);
        _fitted = ml.Model.CreatePredictionEngine<Pair, Prediction>(fitted);
        _loaded = ml.Model.CreatePredictionEngine<Pair, Prediction>(ml.Model.Load(zip, out _));

        if (!_model.RecommendItems(_users[0], Count).SequenceEqual(Loop(_loaded, _users[0])))
        {
            throw new InvalidOperationException("The two ways disagree, so their times cannot be compared.");
        }
    }

    [Benchmark(Baseline = true)]
    public IReadOnlyList<ScoredId> RecommendItems() => _model.RecommendItems(NextUser, Count);

    [Benchmark]
    public IReadOnlyList<ScoredId> FittedEngineLoop() => Loop(_fitted, NextUser);

    [Benchmark]
    public IReadOnlyList<ScoredId> LoadedEngineLoop() => Loop(_loaded, NextUser);

    /// <summary>The loop at its best: it reuses its input and output, and keeps only the top scores.</summary>
    private ScoredId[] Loop(PredictionEngine<Pair, Prediction> engine, string user)
    {
        var top = new PriorityQueue<ScoredId, float>(Enumerable.Repeat((default(ScoredId), -1f), Count));
        var pair = new Pair { User = user };
        var prediction = new Prediction();
        foreach (string item in _items)
        {
            pair.Item = item;
            engine.Predict(pair, ref prediction);
            top.EnqueueDequeue(new ScoredId(item, prediction.Score), prediction.Score);
        }

        return [.. top.UnorderedItems.Select(entry => entry.Element).OrderByDescending(entry => entry.Score)];
    }

    /// <summary>SMF with seeded factors, and one cell for each item.</summary>
    private SmfModelParameters CreateModel()
    {
        var random = new Random(1);
        var cells = new CellBuffer(hasTrials: false, hasWeights: false);
        for (int item = 0; item < ItemCount; item++)
        {
            cells.Add(item % UserCount, item, 0.5f);
        }

        CellGroups byUser = cells.ToMatrix(UserCount, ItemCount).ByUser;
        return new SmfModelParameters(new ModelState(
            new ModelSide(IdMap.From(_users), new(new(Rank, Draw(UserCount * Rank), new float[UserCount])), UserCount),
            new ModelSide(IdMap.From(_items), new(new(Rank, Draw(ItemCount * Rank), Draw(ItemCount))), ItemCount),
            Constants: [1],
            OverallRate: 0.5f,
            new(new(byUser.CellCounts()), new(byUser.CountOthers(ItemCount)), PairList.OfCells(byUser, ItemCount)),
            new TrainingHistory([], Converged: true)));

        float[] Draw(int length) => [.. Enumerable.Range(0, length).Select(_ => random.NextSingle() - 0.5f)];
    }
}
