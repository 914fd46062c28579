// A service in miniature, for tests that need a new process: it loads a zip with nothing but ML.NET's own calls.
// Usage: MODEL.zip USER,ITEM...  It prints the bits of each score, and then the bytes that the model holds.
using Microsoft.ML;

var ml = new MLContext();
long before = GC.GetTotalMemory(forceFullCollection: true);

ITransformer model = ml.Model.Load(args[0], out _);
using var engine = ml.Model.CreatePredictionEngine<Pair, Prediction>(model);
foreach (string[] ids in args[1..].Select(pair => pair.Split(',')))
{
    Console.WriteLine(BitConverter.SingleToUInt32Bits(engine.Predict(new Pair(ids[0], ids[1])).Score));
}

Console.WriteLine(GC.GetTotalMemory(forceFullCollection: true) - before);
GC.KeepAlive(model);

internal sealed record Pair(string User, string Item);

internal sealed class Prediction
{
    public float Score { get; set; }
}
