using System.IO.Compression;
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
    public static ServedModel Load(byte[] zip)
    {
        try
        {
            RequireWholeZip(zip);
            var ml = new MLContext();
            using var stream = new MemoryStream(zip);
            ITransformer pipeline = ml.Model.Load(stream, out DataViewSchema? inputSchema);

            // It is this call that checks the model's checksum, and not the load.
            UnitMfModelParameters parameters = pipeline.GetUnitMfModel();
            PipelineCheck.RequireSameScores(pipeline, inputSchema, parameters);

            var model = new ServedModel(ml, parameters, Convert.ToHexStringLower(SHA256.HashData(zip))[..12]);
            model.WarmUp();
            return model;
        }
        catch (Exception problem)
        {
            // ML.NET reports a bad zip with many types of exception, and puts the cause innermost.
            throw new InvalidDataException(
                $"The file is not a model zip that can be served. {problem.GetBaseException().Message}", problem);
        }
    }

    public PairScore[] Score(Pair[] pairs)
    {
        PredictionEngine<Pair, Prediction> engine = _engines.GetPredictionEngine();
        try
        {
            return Array.ConvertAll(pairs, pair => new PairScore(
                pair.User!,
                pair.Item!,
                engine.Predict(pair).Score,
                Fallback: !Parameters.ContainsUser(pair.User!) || !Parameters.ContainsItem(pair.Item!)));
        }
        finally
        {
            _engines.ReturnPredictionEngine(engine);
        }
    }

    /// <summary>Given such a file, ML.NET would leave a temporary folder behind and word the cause obscurely.</summary>
    private static void RequireWholeZip(byte[] zip)
    {
        try
        {
            new ZipArchive(new MemoryStream(zip)).Dispose();
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("It is cut short, still being written, or no zip at all.");
        }
    }

    /// <summary>Builds what the model builds on first use, so that no request waits for it.</summary>
    private void WarmUp()
    {
        Score([new Pair(Parameters.Users[0], Parameters.Items[0])]);
        Parameters.RecommendItems(Parameters.Users[0], 1);
        Parameters.RecommendUsers(Parameters.Items[0], 1);
        Parameters.RecommendItems(UnknownId, 1);
        Parameters.RecommendUsers(UnknownId, 1);
    }

    private sealed class Prediction
    {
        public float Score { get; set; }
    }
}
