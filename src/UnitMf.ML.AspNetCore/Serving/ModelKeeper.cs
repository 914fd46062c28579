using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace UnitMf.ML.AspNetCore;

/// <summary>
/// Keeps one model current. One loop looks at the zip, then at any source of outcomes, and publishes the result as an
/// immutable <see cref="ModelStatus"/>. So requests take no lock, and never see a model that is half made.
/// </summary>
internal sealed class ModelKeeper(ZipWatcher zips, OutcomeFeed? outcomes, TimeSpan interval)
    : BackgroundService, IUnitMfModelProvider
{
    private volatile ModelStatus _status = new(zips.Newest, Refusal: null, outcomes?.Status);

    public ModelStatus Status => _status;

    public UnitMfModelParameters Current => _status.Model.Parameters;

    public static ModelKeeper Create(IServiceProvider services, string name)
    {
        UnitMfServiceOptions options = services.GetRequiredService<IOptionsMonitor<UnitMfServiceOptions>>().Get(name);
        ModelMetrics metrics = services.GetRequiredService<ServiceMetrics>().For(name);
        ILogger log = services.GetRequiredService<ILoggerFactory>()
            .CreateLogger(name is "" ? "UnitMf.ML.AspNetCore" : $"UnitMf.ML.AspNetCore.{name}");
        string root = services.GetService<IHostEnvironment>()?.ContentRootPath ?? Environment.CurrentDirectory;
        bool hasSource = services.GetRequiredService<IServiceProviderIsKeyedService>()
            .IsKeyedService(typeof(IUnitMfOutcomeSource), name);

        var zips = new ZipWatcher(
            new ModelFile(Path.Combine(root, options.ModelPath)),
            hasSource ? OutcomeFollower.RequireFollowable : null,
            metrics,
            log);
        OutcomeFeed? outcomes = hasSource
            ? new(new OutcomeReader(services, name, options.SourceTimeout), options.UsePatterns, metrics, log)
            : null;
        var keeper = new ModelKeeper(zips, outcomes, options.PollInterval);
        metrics.Observe(() => keeper.Status);
        return keeper;
    }

    /// <summary>The server starts after this, so even the first answer after a restart has all outcomes.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await Refresh(cancellationToken);
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            // A pause, and not a timer: a look that outlasts the interval must not be followed by the next at once.
            while (true)
            {
                await Task.Delay(interval, stoppingToken);
                await Refresh(stoppingToken);
            }
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            // If the app ends because its server could not start, the host would log this as a second failure.
        }
    }

    private async Task Refresh(CancellationToken cancellation)
    {
        zips.Look();
        ServedModel model = outcomes is null
            ? zips.Newest
            : await outcomes.CatchUp(zips.Newest, _status.Model, cancellation);
        _status = new(model, zips.Refusal, outcomes?.Status);
    }
}

/// <summary>The model in use, and what keeps it from being current.</summary>
/// <param name="Model">The model in use.</param>
/// <param name="Refusal">Why the file that is now on disk was refused, if it was.</param>
/// <param name="Source">How the source of outcomes is doing, if there is one.</param>
internal sealed record ModelStatus(ServedModel Model, string? Refusal, SourceStatus? Source)
{
    public bool IsStale => Refusal is not null || Source?.Failure is not null;
}
