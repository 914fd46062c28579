using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace UnitMf.ML.AspNetCore;

/// <summary>A stale model is degraded and not unhealthy: it still answers, and a restart would not mend it.</summary>
internal sealed class ModelHealthCheck(ModelKeeper keeper) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        ModelStatus status = keeper.Status;
        string?[] sentences = [$"Serving the model {status.Model.Version}.", status.Refusal, status.Source?.Failure];
        return Task.FromResult(new HealthCheckResult(
            status.IsStale ? HealthStatus.Degraded : HealthStatus.Healthy,
            string.Join(' ', sentences.OfType<string>())));
    }
}
