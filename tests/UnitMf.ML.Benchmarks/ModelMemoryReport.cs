using System.Diagnostics;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Data;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Benchmarks;

/// <summary>What a loaded model holds on the heap, and what saving one allocates.</summary>
internal static class ModelMemoryReport
{
    public static void Print()
    {
        var ml = new MLContext();
        byte[] zip = Train(ml);
        long before = GC.GetTotalMemory(forceFullCollection: true), start = Stopwatch.GetTimestamp();
        ITransformer loaded = ml.Model.Load(new MemoryStream(zip), out _);
        using PredictionEngine<Pair, Prediction> engine = ml.Model.CreatePredictionEngine<Pair, Prediction>(loaded);
        engine.Predict(new Pair { User = "user1", Item = "item1" });
        TimeSpan time = Stopwatch.GetElapsedTime(start);
        UnitMfModelParameters model = loaded.GetUnitMfModel();
        double held = GC.GetTotalMemory(forceFullCollection: true) - before;

        double own = (sizeof(float) * (((model.Users.Count + model.Items.Count) * model.Rank) + model.Items.Count))
            + model.Users.Concat(model.Items).Sum(id => id.Length);
        Markdown.Table(
            $"SMF with {model.Users.Count:N0} users of 10 cells and {model.Items.Count:N0} items, rank {model.Rank}",
            "Parameters and ids", "Zip", "Heap, loaded", "Heap over parameters and ids", "Load and first score");
        Markdown.Row(
            $"{own / 1e6:F1} MB", $"{zip.Length / 1e6:F1} MB", $"{held / 1e6:F1} MB",
            $"{held / own:F1}", $"{time.TotalSeconds:F2} s");
        GC.KeepAlive(zip);
        PrintSaving(ml, loaded);
    }

    /// <summary>A loaded model is ML.NET's own chain, so saving it shows what ML.NET takes by itself.</summary>
    private static void PrintSaving(MLContext ml, ITransformer loaded)
    {
        BoundModel bound = StockChain.Read(StockChain.Flatten(loaded));
        var fitted = new UnitMfTransformer<SmfModelParameters>(bound);
        double size = ModelEnvelope.Encode(bound).Length;
        Markdown.Table(
            $"Bytes allocated, over the model's {size / 1e6:F1} MB",
            "Its text", "Saving a fitted model", "Saving a loaded one");
        Markdown.Row(
            Allocated(() => ModelText.Encode(bound)),
            Allocated(() => ml.Model.Save(fitted, inputSchema: null, Stream.Null)),
            Allocated(() => ml.Model.Save(loaded, inputSchema: null, Stream.Null)));

        string Allocated(Action action)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            action();
            return $"{(GC.GetTotalAllocatedBytes(precise: true) - before) / size:F1}";
        }
    }

    /// <summary>Trains in a method of its own, so that nothing of the training is still alive afterwards.</summary>
    private static byte[] Train(MLContext ml)
    {
        CellSet cells = Synthetic.Create(100_000, 10, 1000);
        IDataView view = ml.Data.LoadFromEnumerable(cells.Train.Select(Pair.Of));
        using var zip = new MemoryStream();
        ml.Model.Save(
            Contenders.Create("SMF", cells.TrialsColumnName, rank: SpeedReport.Rank, sweeps: 3).Fit(view),
            view.Schema,
            zip);
        return zip.ToArray();
    }
}
