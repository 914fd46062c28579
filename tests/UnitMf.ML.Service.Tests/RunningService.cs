using System.Net.Http.Json;
using Microsoft.AspNetCore.Builder;

namespace UnitMf.ML.Service.Tests;

/// <summary>The real service on a free loopback port, with its zip in a folder of its own.</summary>
internal sealed class RunningService : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("unitmf-service-");
    private WebApplication? _app;

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public string ZipPath => Path.Combine(_folder.FullName, "model.zip");

    public IServiceProvider Services => _app!.Services;

    public static async Task<RunningService> Start(byte[] zip)
    {
        var service = new RunningService();
        await service.Create(zip, "--urls", "http://127.0.0.1:0", "--poll", "0.02").StartAsync();
        service.Client.BaseAddress = new Uri(service._app!.Urls.Single());
        return service;
    }

    public WebApplication Create(byte[] zip, params string[] args)
    {
        File.WriteAllBytes(ZipPath, zip);
        return _app = ModelService.Create(["--model", ZipPath, "--Logging:LogLevel:Default", "Error", .. args]);
    }

    public async Task<T> Get<T>(string url) => (await Client.GetFromJsonAsync<T>(url))!;

    public async Task<T> Post<T>(string url, string json)
    {
        using HttpResponseMessage response = await Client.PostAsync(url, new StringContent(json));
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<T>())!;
    }

    /// <summary>Gets the URL, or posts the body if there is one.</summary>
    public async Task<HttpResponseMessage> Send(string url, string? body)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, url);
        if (body is not null)
        {
            // Or the refusal of a large body could arrive while the client is still sending it.
            request.Headers.ExpectContinue = true;
            request.Content = new StringContent(body);
        }

        return await Client.SendAsync(request);
    }

    public void RenameIntoPlace(byte[] zip, DateTime? written = null)
    {
        string next = ZipPath + ".new";
        File.WriteAllBytes(next, zip);
        File.SetLastWriteTimeUtc(next, written ?? DateTime.UtcNow);
        File.Move(next, ZipPath, overwrite: true);
    }

    /// <summary>Waits until the service answers from this model, and has or has not refused the file on disk.</summary>
    public async Task Until(Zip model, string? refusal = null)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (await Get<HealthResponse>("/health") is var health && !IsExpected(health))
        {
            Assert.False(patience.IsCancellationRequested, $"Waited for {model.Version} '{refusal}'; got {health}.");
            await Task.Delay(10);
        }

        bool IsExpected(HealthResponse health) => health.Model == model.Version && (refusal is null
            ? health is { Status: "ok", Refusal: null }
            : health.Status == "stale" && health.Refusal!.Contains(refusal, StringComparison.Ordinal));
    }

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
