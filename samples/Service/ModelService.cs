using System.Globalization;

namespace UnitMf.ML.Service;

/// <summary>Puts the service together from its command line.</summary>
internal static class ModelService
{
    /// <summary>Loopback, because the service has no authentication.</summary>
    private const string DefaultUrl = "http://127.0.0.1:5080";

    private const string Usage = "Usage: Service --model MODEL.zip [--urls URL] [--poll SECONDS]";

    /// <summary>The settings that say where to listen, such as ASPNETCORE_HTTP_PORTS in a container.</summary>
    private static readonly string[] s_addressKeys =
        [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey];

    public static WebApplication Create(string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
        string path = builder.Configuration["model"] ?? throw new ArgumentException($"Name a model. {Usage}");
        TimeSpan interval = ParseInterval(builder.Configuration["poll"] ?? "1");
        if (s_addressKeys.All(key => string.IsNullOrEmpty(builder.Configuration[key])))
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        builder.WebHost.UseKestrelHttpsConfiguration();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = Limits.BodyBytes);
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.ConfigureHttpJsonOptions(json => JsonBody.Describe(json.SerializerOptions));
        builder.Services.AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "UnitMf.ML service";
            return Task.CompletedTask;
        }));
        builder.Services.AddSingleton<ServiceMetrics>();
        builder.Services.AddSingleton(services =>
            ActivatorUtilities.CreateInstance<ModelWatcher>(services, new ModelFile(path), interval));
        builder.Services.AddHostedService(services => services.GetRequiredService<ModelWatcher>());

        WebApplication app = builder.Build();
        app.Use(ExplainBadRequests);

        // Loads the first model, so that the service never listens without one.
        ActivatorUtilities.CreateInstance<Routes>(app.Services).MapTo(app);
        app.MapOpenApi();
        return app;
    }

    private static TimeSpan ParseInterval(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) &&
        seconds is >= 0.01 and <= 86_400
            ? TimeSpan.FromSeconds(seconds)
            : throw new ArgumentException($"--poll is '{text}'. Give a number of seconds from 0.01 to 86400.");

    private static async Task ExplainBadRequests(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (BadHttpRequestException problem)
        {
            await Results.Problem(problem.Message, statusCode: problem.StatusCode).ExecuteAsync(context);
        }
    }
}
