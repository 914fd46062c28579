using System.Security.Cryptography;
using Microsoft.ML;
using static System.FormattableString;

namespace UnitMf.ML.AspNetCore;

/// <summary>A zip's model, with any outcomes that it has taken in since, ready for any number of threads.</summary>
internal sealed class ServedModel
{
    /// <summary>No request can name this id, and no model holds it.</summary>
    private const string UnknownId = "";

    private UnitMfModelParameters? _lastForecast;

    private ServedModel(UnitMfModelParameters parameters, string zipHash, DateTime writtenUtc)
    {
        (Parameters, ZipHash, Version, WrittenUtc) = (parameters, zipHash, zipHash, writtenUtc);
        WarmUp(parameters.Users[0], parameters.Items[0]);
    }

    public UnitMfModelParameters Parameters { get; }

    /// <summary>The first 12 digits of the zip's SHA-256.</summary>
    public string ZipHash { get; }

    /// <summary>What answers name the model by: the hash, and after an update its position in the source.</summary>
    public string Version { get; private init; }

    /// <summary>When the zip was written.</summary>
    public DateTime WrittenUtc { get; }

    /// <exception cref="InvalidDataException">The zip cannot be served; the message says why.</exception>
    /// <exception cref="IOException">There is no temporary folder to unpack it in.</exception>
    public static ServedModel Load(byte[] zip, DateTime writtenUtc)
    {
        using var stream = new MemoryStream(zip);

        // This refuses a pipeline whose other steps would make its answers differ from the parameters'.
        UnitMfModelParameters parameters = new MLContext().Model.LoadUnitMfModel(stream);
        var model = new ServedModel(parameters, Convert.ToHexStringLower(SHA256.HashData(zip))[..12], writtenUtc);

        // This takes hundreds of scores for each known id, which is too much to do after every update as well.
        model.WarmUp(UnknownId, UnknownId);
        return model;
    }

    public ServedModel UpdatedTo(UnitMfModelParameters updated) =>
        new(updated, ZipHash, WrittenUtc) { Version = Invariant($"{ZipHash}@{updated.OutcomePosition}") };

    /// <summary>The parameters that forecast a date, or the next period if there is none.</summary>
    /// <exception cref="NotSupportedException">There is a date, and the model has none.</exception>
    public UnitMfModelParameters At(DateTime? date)
    {
        if (date is null)
        {
            return Parameters;
        }

        // Most requests ask about one period, so the tables that parameters build on first use are worth keeping.
        UnitMfModelParameters asked = Parameters.At(date.Value);
        UnitMfModelParameters? built = asked.ForecastDate == Parameters.ForecastDate ? Parameters : _lastForecast;
        return asked.ForecastDate == built?.ForecastDate ? built! : _lastForecast = asked;
    }

    /// <summary>Builds what the model builds on first use, so that no request waits for it.</summary>
    private void WarmUp(string user, string item)
    {
        Parameters.RecommendItems(user, 1);
        Parameters.RecommendUsers(item, 1);
        Parameters.Explain(user, item);
        if (Parameters.HasIntervals)
        {
            Parameters.PredictInterval(user, item);
        }
    }
}
