using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using UnitMf.ML.Tests.Contract;

namespace UnitMf.ML.Tests.Persistence;

/// <summary>A zip works in a new process that calls nothing of ours: tests/UnitMf.ML.Scorer.</summary>
public sealed class SecondProcessTests : IDisposable
{
    private static readonly string s_scorer = Path.Combine(AppContext.BaseDirectory, "UnitMf.ML.Scorer.dll");

    private readonly string _zip = Path.GetTempFileName();

    public void Dispose() => File.Delete(_zip);

    [Fact]
    public void The_scorer_s_code_does_not_use_the_library()
    {
        string?[] used = [.. Assembly.LoadFile(s_scorer).GetReferencedAssemblies().Select(assembly => assembly.Name)];

        Assert.Contains("Microsoft.ML.Data", used);
        Assert.DoesNotContain("UnitMf.ML", used);
    }

    [Fact]
    public async Task A_model_alone_gives_the_same_bits()
    {
        ITransformer model = Method.Named("Smf.Variational").Fitted;

        Assert.Equal(model.Scores(Planted.Queries), (await ScoreElsewhere(model, Planted.Queries)).Scores);
    }

    [Fact]
    public async Task A_chain_with_keys_and_two_models_gives_the_same_bits()
    {
        ITransformer chain = Views.Ml.Transforms.Conversion.MapValueToKey("User")
            .Append(Method.Named("Smf.Paper").Create())
            .Append(Method.Named("Emf.Variational").Create())
            .Fit(Planted.Train.AsView());

        Assert.Equal(chain.Scores(Planted.Queries), (await ScoreElsewhere(chain, Planted.Queries)).Scores);
    }

    [Fact]
    public async Task A_loaded_model_of_100000_users_holds_at_most_4_times_its_parameters_and_ids()
    {
        var random = new Random(1);
        IDataView cells = Views.Ml.Data.LoadFromEnumerable(Enumerable.Range(0, 1_000_000)
            .Select(cell => new Row($"u{cell / 10}", $"{random.Next(1000)}", random.NextSingle())));
        var fitted = Views.Ml.Regression.Trainers
            .Smf(new SmfTrainer.Options { Rank = 16, MaximumNumberOfIterations = 1, Seed = 1 }).Fit(cells);
        long size = fitted.Model.Users.Concat(fitted.Model.Items).Sum(id => (16L * sizeof(float)) + id.Length);

        (_, long held) = await ScoreElsewhere(fitted, [new("u7", "7"), new("u7", "?"), new("?", "7")]);

        Assert.InRange(held, size, 4 * size);
    }

    private async Task<(float[] Scores, long BytesHeld)> ScoreElsewhere(ITransformer model, Row[] rows)
    {
        Views.Ml.Model.Save(model, inputSchema: null, _zip);
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        using Process process = Process.Start(
            new ProcessStartInfo(host, [s_scorer, _zip, .. rows.Select(row => $"{row.User},{row.Item}")])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;

        string[] output =
            await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, output[1]);

        long[] lines = [.. output[0].Trim().Split('\n').Select(line => long.Parse(line, CultureInfo.InvariantCulture))];
        return ([.. lines[..^1].Select(bits => BitConverter.UInt32BitsToSingle((uint)bits))], lines[^1]);
    }
}
