using System.Net;
using System.Net.Http.Json;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Mvc;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>Talks to a service over HTTP, whether that runs in this process or in its own.</summary>
internal abstract class ServiceClient
{
    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public async Task<T> Get<T>(string url) => (await Client.GetFromJsonAsync<T>(url))!;

    public async Task<T> Post<T>(string url, string json)
    {
        using HttpResponseMessage response = await Client.PostAsync(url, new StringContent(json));
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<T>())!;
    }

    /// <summary>Gets the URL, or posts the body if there is one.</summary>
    public async Task<HttpResponseMessage> Send(string url, string? body = null)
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

    public async Task AssertRefused(
        string url, string? body, string cause, HttpStatusCode status = HttpStatusCode.BadRequest)
    {
        using HttpResponseMessage response = await Send(url, body);

        Assert.Equal(status, response.StatusCode);
        Assert.Contains(cause, (await response.Content.ReadFromJsonAsync<ProblemDetails>())!.Detail);
    }

    public async Task<HealthResponse> Until(
        Predicate<HealthResponse> isExpected, [CallerArgumentExpression(nameof(isExpected))] string what = "")
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        HealthResponse health;
        while (!isExpected(health = await Get<HealthResponse>("/health")))
        {
            Assert.False(patience.IsCancellationRequested, $"Waited for {what}; got {health}.");
            await Task.Delay(10);
        }

        return health;
    }

    /// <summary>Waits until the service has read its source to the end, which is at this position.</summary>
    public Task<HealthResponse> UntilAt(long position) =>
        Until(health => health.Source is { Failure: null } source && source.Position == position);
}
