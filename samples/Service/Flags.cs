using System.Globalization;

namespace UnitMf.ML.Service;

/// <summary>The command line. ASP.NET Core also reads each flag from the environment variable of its name.</summary>
internal sealed class Flags(IConfiguration given)
{
    private const string Usage =
        "Usage: Service --model MODEL.zip [--urls URL] [--poll SECONDS] " +
        "[--sqlite CLAIMS.db [--add CLAIMS.csv] [--train MODEL.zip]]";

    public ClaimsTable? Claims { get; } = given["sqlite"] is { } path ? new(path) : null;

    public bool HasJobs => (Add ?? Train) is not null;

    /// <summary>Without a model to serve, the program ends after its jobs.</summary>
    public bool Serves => !HasJobs || given["model"] is not null;

    public string? Add => given["add"];

    public string? Train => given["train"];

    public string Model => given["model"] is { Length: > 0 } path
        ? Path.GetFullPath(path)
        : throw new ArgumentException($"Name a model. {Usage}");

    public TimeSpan Poll =>
        double.TryParse(given["poll"] ?? "1", NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= 0.01 and <= 86_400
            ? TimeSpan.FromSeconds(seconds)
            : throw new ArgumentException($"--poll is '{given["poll"]}'. Give a number of seconds from 0.01 to 86400.");

    /// <summary>Whether any setting says where to listen, such as ASPNETCORE_HTTP_PORTS in a container.</summary>
    public bool HasAddress => Array.Exists(
        [WebHostDefaults.ServerUrlsKey, WebHostDefaults.HttpPortsKey, WebHostDefaults.HttpsPortsKey],
        key => !string.IsNullOrEmpty(given[key]));
}
