using System.Security.Cryptography;
using Microsoft.Extensions.ML;
using Microsoft.ML;

namespace UnitMf.ML.Service;

/// <summary>One loaded zip, ready for any number of threads.</summary>
internal sealed class ServedModel
{
    /// <summary>No request can name this id, and no model holds it.</summary>
    private const string UnknownId = "";

    private readonly PredictionEnginePool<Pair, Prediction> _engines;

    private ServedModel(MLContext ml, UnitMfModelParameters parameters, string version)
    {
        (Parameters, Version) = (parameters, version);

        // Bound afresh to two text columns, so that the zip's own column names and id types do not matter.
        DataViewSchema schema = ml.Data.LoadFromEnumerable<Pair>([]).Schema;
        _engines = EnginePool.Of<Pair, Prediction>(ml.Model.CreateUnitMfTransformer(parameters, schema));
    }

    public UnitMfModelParameters Parameters { get; }

    /// <summary>The first 12 digits of the zip's SHA-256.</summary>
    public string Version { get; }

    /// <exception cref="InvalidDataException">The zip cannot be served; the message says why.</exception>
    /// <exception cref="IOException">There is no temporary folder to unpack it in.</exception>
    public static ServedModel Load(byte[] zip)
    {
        var ml = new MLContext();
        using var stream = new MemoryStream(zip);

        // This refuses a pipeline whose other steps would make its answers differ from the parameters'.
        UnitMfModelParameters parameters = ml.Model.LoadUnitMfModel(stream);
        var model = new ServedModel(ml, parameters, Convert.ToHexStringLower(SHA256.HashData(zip))[..12]);
        model.WarmUp();
        return model;
    }

    public bool IsFallback(string user, string item) =>
        !Parameters.ContainsUser(user) || !Parameters.ContainsItem(item);

    public PairScore[] Score(Pair[] pairs)
    {
        PredictionEngine<Pair, Prediction> engine = _engines.GetPredictionEngine();
        try
        {
            return Array.ConvertAll(pairs, pair =>
                new PairScore(pair.User, pair.Item, engine.Predict(pair).Score, IsFallback(pair.User, pair.Item)));
        }
        finally
        {
            _engines.ReturnPredictionEngine(engine);
        }
    }

    /// <summary>Builds what the model builds on first use, so that no request waits for it.</summary>
    private void WarmUp()
    {
        (string, string)[] knownAndUnknown = [(Parameters.Users[0], Parameters.Items[0]), (UnknownId, UnknownId)];
        foreach ((string user, string item) in knownAndUnknown)
        {
            Score([new Pair(user, item)]);
            Parameters.RecommendItems(user, 1);
            Parameters.RecommendUsers(item, 1);
            Parameters.Explain(user, item);
            if (Parameters.HasIntervals)
            {
                Parameters.PredictInterval(user, item);
            }
        }
    }

    private sealed class Prediction
    {
        public float Score { get; set; }
    }
}
