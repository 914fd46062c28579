using BenchmarkDotNet.Attributes;
using UnitMf.ML.Benchmarks.Support;

namespace UnitMf.ML.Benchmarks.Micro;

/// <summary>The time and allocation of one score of SMF at rank 16, from text ids.</summary>
[MemoryDiagnoser]
public class ScoringBenchmarks
{
    private Pair[] _pairs = null!;
    private UnitMfModelParameters _model = null!;
    private PredictionEngine<Pair, Prediction> _fitted = null!;
    private PredictionEngine<Pair, Prediction> _loaded = null!;
    private Prediction _prediction = new();
    private int _turn;

    private Pair Next => _pairs[_turn = (_turn + 1) % _pairs.Length];

    [GlobalSetup]
    public void Setup()
    {
        var ml = new MLContext();
        CellSet cells = Synthetic.Create(10_000, 10, 1000);
        _pairs = Array.ConvertAll(cells.Train, Pair.Of);
        IDataView view = ml.Data.LoadFromEnumerable(_pairs);
        ITransformer fitted = Contenders.Create("SMF", cells.TrialsColumnName, rank: 16).Fit(view);
        using var zip = new MemoryStream();
        ml.Model.Save(fitted, view.Schema, zip);
        _model = fitted.GetUnitMfModel();
        _fitted = ml.Model.CreatePredictionEngine<Pair, Prediction>(fitted);
        _loaded = ml.Model.CreatePredictionEngine<Pair, Prediction>(ml.Model.Load(zip, out _));
    }

    [Benchmark(Baseline = true)]
    public float Predict()
    {
        Pair pair = Next;
        return _model.Predict(pair.User, pair.Item);
    }

    [Benchmark]
    public void FittedEngine() => _fitted.Predict(Next, ref _prediction);

    [Benchmark]
    public void LoadedEngine() => _loaded.Predict(Next, ref _prediction);
}
