using System.Globalization;

namespace UnitMf.ML.Service;

/// <summary>Puts the service together from its command line.</summary>
internal static class ModelService
{
    /// <summary>Loopback, because the service has no authentication.</summary>
    private const string DefaultUrl = "http://127.0.0.1:5080";

    private const string Usage = "Usage: Service --model MODEL.zip [--urls URL] [--poll SECONDS]";

    public static WebApplication Create(string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
        string path = builder.Configuration["model"] ?? throw new ArgumentException($"Name a model. {Usage}");
        TimeSpan interval = ParseInterval(builder.Configuration["poll"] ?? "1");
        if (string.IsNullOrEmpty(builder.Configuration[WebHostDefaults.ServerUrlsKey]))
        {
            builder.WebHost.UseUrls(DefaultUrl);
        }

        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = Limits.BodyBytes);
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        builder.Services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.AddSingleton(services => new ModelWatcher(
            new ModelFile(path), interval, services.GetRequiredService<ILogger<ModelWatcher>>()));
        builder.Services.AddHostedService(services => services.GetRequiredService<ModelWatcher>());

        WebApplication app = builder.Build();
        app.Use(ExplainBadRequests);

        // Loads the first model, so that the service never listens without one.
        new Routes(app.Services.GetRequiredService<ModelWatcher>()).MapTo(app);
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
