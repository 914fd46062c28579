using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;
using Microsoft.Extensions.Logging;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>An app with the package on a free loopback port, with its zip in a folder of its own.</summary>
internal sealed class RunningService : ServiceClient, IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("unitmf-service-");
    private WebApplication? _app;

    public string ZipPath => Path.Combine(_folder.FullName, "model.zip");

    public IServiceProvider Services => _app!.Services;

    public UnitMfModelParameters Current => Services.GetRequiredService<IUnitMfModelProvider>().Current;

    /// <summary>The rows to follow, if any.</summary>
    public IUnitMfOutcomeSource? Source { get; init; }

    public Action<UnitMfServiceOptions>? Options { get; init; }

    /// <summary>What the app adds of its own.</summary>
    public Action<WebApplicationBuilder>? Setup { get; init; }

    public Action<WebApplication> Map { get; init; } = app => app.MapUnitMf();

    public static Task<RunningService> Start(byte[] zip) => new RunningService().Run(zip);

    public async Task<RunningService> Run(byte[] zip)
    {
        await Create(zip).StartAsync();
        Client.BaseAddress = new Uri(_app!.Urls.Single());
        return this;
    }

    public WebApplication Create(byte[] zip)
    {
        File.WriteAllBytes(ZipPath, zip);
        WebApplicationBuilder builder =
            WebApplication.CreateSlimBuilder(new WebApplicationOptions { ContentRootPath = _folder.FullName });
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.ClearProviders().AddFakeLogging().AddFilter("Microsoft", LogLevel.Error);
        UnitMfBuilder unitMf = builder.Services.AddUnitMf(options =>
        {
            (options.ModelPath, options.PollInterval) = ("model.zip", TimeSpan.FromMilliseconds(20));
            Options?.Invoke(options);
        });
        if (Source is not null)
        {
            unitMf.AddOutcomeSource(_ => Source);
        }

        Setup?.Invoke(builder);
        Map(_app = builder.Build());
        return _app;
    }

    public MetricCollector<T> Collect<T>(string instrument)
        where T : struct => new(Services.GetRequiredService<IMeterFactory>(), "UnitMf.ML.Service", instrument);

    public void RenameIntoPlace(byte[] zip, DateTime? written = null)
    {
        string next = ZipPath + ".new";
        File.WriteAllBytes(next, zip);
        File.SetLastWriteTimeUtc(next, written ?? DateTime.UtcNow);
        File.Move(next, ZipPath, overwrite: true);
    }

    /// <summary>Waits until the service answers from this model, and has or has not refused the file on disk.</summary>
    public Task Until(Zip model, string? refusal = null) => Until(health =>
        health.Model == model.Version && (refusal is null
            ? health is { Status: "ok", Refusal: null }
            : health.Status == "stale" && health.Refusal!.Contains(refusal, StringComparison.Ordinal)));

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        if (_app is not null)
        {
            await _app.StopAsync();
            await _app.DisposeAsync();
        }

        _folder.Delete(recursive: true);
    }
}
