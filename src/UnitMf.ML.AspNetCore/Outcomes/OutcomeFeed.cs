using Microsoft.Extensions.Logging;

namespace UnitMf.ML.AspNetCore;

/// <summary>Brings the newest zip up to date from a source, and decides what to serve when the source fails.</summary>
internal sealed partial class OutcomeFeed(OutcomeReader reader, bool usePatterns, ModelMetrics metrics, ILogger log)
{
    private OutcomeFollower? _follower;

    public SourceStatus Status { get; private set; } = new(DateTime.UtcNow, Failure: null);

    /// <summary>Gets the model to serve next.</summary>
    /// <param name="zip">The newest good zip.</param>
    /// <param name="inUse">The model that is served now.</param>
    /// <param name="cancellation">Fires when the app stops. Nothing else makes this method throw.</param>
    public async Task<ServedModel> CatchUp(ServedModel zip, ServedModel inUse, CancellationToken cancellation)
    {
        if (_follower?.Zip != zip)
        {
            _follower = new OutcomeFollower(zip, usePatterns);
        }

        try
        {
            await _follower.CatchUp(reader, cancellation);
            metrics.CountRead(failure: null);
            if (Status.Failure is not null)
            {
                LogRecovered(log, _follower.Model.Version);
            }

            Status = new(DateTime.UtcNow, Failure: null);
            return _follower.Model;
        }
        catch (Exception failure)
        {
            cancellation.ThrowIfCancellationRequested();

            // A new zip waits until it has had every outcome that the model in use has, so that none is ever lost.
            ServedModel best = _follower.Model.Parameters.OutcomePosition >= inUse.Parameters.OutcomePosition
                ? _follower.Model
                : inUse;
            metrics.CountRead(failure);
            if (failure.Message != Status.Failure)
            {
                LogFailed(log, failure is BadRowException ? null : failure, best.Version, failure.Message);
            }

            Status = Status with { Failure = failure.Message };
            return best;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Cannot take in more outcomes, and serving the model {Version}. {Cause}")]
    private static partial void LogFailed(ILogger log, Exception? exception, string version, string cause);

    [LoggerMessage(LogLevel.Information, "Taking in outcomes again, and serving the model {Version}.")]
    private static partial void LogRecovered(ILogger log, string version);
}

/// <summary>How a source of outcomes is doing.</summary>
/// <param name="ReadUtc">When it was last read to its end; until then, when the app started.</param>
/// <param name="Failure">Why the latest read did not get that far, if it did not.</param>
internal sealed record SourceStatus(DateTime ReadUtc, string? Failure);
