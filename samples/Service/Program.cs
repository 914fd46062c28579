using System.Data.Common;
using System.Text.Json.Serialization;
using UnitMf.ML.AspNetCore;
using UnitMf.ML.Service;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
var flags = new Flags(builder.Configuration);
try
{
    await (flags.HasJobs ? Jobs.Run(flags) : Task.CompletedTask);
    await (flags.Serves ? Serve() : Task.CompletedTask);
    return 0;
}
catch (Exception problem) when (problem
    is ArgumentException or IOException or InvalidDataException or UnauthorizedAccessException or DbException)
{
    string headline = flags.Serves ? "The service cannot start." : "The job has failed.";
    await Console.Error.WriteLineAsync($"{headline} {problem.Message}");
    return 1;
}

async Task Serve()
{
    UnitMfBuilder unitMf = builder.Services.AddUnitMf(options =>
        (options.ModelPath, options.PollInterval) = (flags.Model, flags.Poll));
    if (flags.Claims is { } claims)
    {
        unitMf.AddOutcomeSource(_ => claims);
    }

    if (!flags.HasAddress)
    {
        // Loopback, because this app has no authentication.
        builder.WebHost.UseUrls("http://127.0.0.1:5080");
    }

    builder.WebHost.UseKestrelHttpsConfiguration();
    builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);

    // Without strict numbers, the OpenAPI document would say that any number in an answer may be a string.
    builder.Services.ConfigureHttpJsonOptions(json =>
        json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict);
    builder.Services.AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
        Task.FromResult(document.Info.Title = "UnitMf.ML service")));

    await using WebApplication app = builder.Build();
    app.MapUnitMf();
    app.MapOpenApi();
    await app.RunAsync();
}
