using System.Collections.Concurrent;
using Xunit.Abstractions;

namespace UnitMf.ML.AspNetCore.Tests;

public sealed class ReloadTests(ITestOutputHelper output)
{
    private const int Clients = 8;
    private const int Routes = 6;
    private const string Unusable = "cut short";

    [Fact]
    public async Task No_request_fails_while_the_zip_is_replaced_by_good_and_bad_files()
    {
        Zip first = Zip.Smf, second = Zip.Emf;
        Assert.NotEqual(first.Model.Predict("u1", "i1"), second.Model.Predict("u1", "i1"));
        byte[] garbage = new byte[5000];
        new Random(1).NextBytes(garbage);
        await using RunningService service = await RunningService.Start(first.Bytes);
        var answers = new ConcurrentDictionary<(string Model, int Route), int>();

        await Step(() => service.RenameIntoPlace(second.Bytes), second);
        await Step(() => service.RenameIntoPlace(first.Bytes[..(first.Bytes.Length / 2)]), second, Unusable);
        await Step(() => File.WriteAllBytes(service.ZipPath, first.Bytes), first);
        await Step(() => File.WriteAllBytes(service.ZipPath, garbage), first, Unusable);
        await Step(() => service.RenameIntoPlace(second.WithDamagedModel()), first, "checksum");
        await Step(() => File.Delete(service.ZipPath), first, "model.zip");

        // A write that stalls halfway, and then finishes.
        await Step(() => File.WriteAllBytes(service.ZipPath, second.Bytes[..1000]), first, Unusable);
        await Step(() => File.AppendAllBytes(service.ZipPath, second.Bytes[1000..]), second);

        output.WriteLine($"Answers by model and route: {string.Join(", ", answers)}");
        Assert.Equal(2 * Routes, answers.Count);

        // Changes the file amid a stream of requests, which goes on until the service has dealt with the change.
        async Task Step(Action change, Zip expected, string? refusal = null)
        {
            var underWay = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            Task settled = Task.Run(async () =>
            {
                await underWay.Task;
                change();
                await service.Until(expected, refusal);
            });
            await Task.WhenAll(Enumerable.Range(0, Clients).Select(async client =>
            {
                for (int n = 0; n < 2000 && (n < 20 || !settled.IsCompleted); n++)
                {
                    answers.AddOrUpdate((await Ask(client + n), (client + n) % Routes), 1, (_, count) => count + 1);
                    underWay.TrySetResult();
                }

                await settled;
                Assert.Equal(expected.Version, await Ask(client));
            }));
        }

        // Checks an answer against the good model that it names, and returns that name.
        async Task<string> Ask(int n)
        {
            (string user, string item) = ($"u{n % 23}", $"i{n % 13}");
            string pair = $"user={user}&item={item}";
            switch (n % Routes)
            {
                case 0:
                    var scored = await service.Get<ScoreResponse>($"/score?{pair}");
                    Assert.Equal(Named(scored.Model).Predict(user, item), scored.Scores.Single().Score);
                    return scored.Model;
                case 1:
                    var ranked = await service.Get<RecommendResponse>($"/recommend?user={user}&count=3");
                    Assert.Equal(Named(ranked.Model).RecommendItems(user, 3), ranked.Results.Plain());
                    return ranked.Model;
                case 2:
                    var sure = await service.Get<IntervalResponse>($"/interval?{pair}");
                    Assert.Equal(Named(sure.Model).PredictInterval(user, item), sure.Intervals.Single().Plain());
                    return sure.Model;
                case 3:
                    var why = await service.Get<ExplainResponse>($"/explain?{pair}");
                    Assert.Equal(Named(why.Model).Explain(user, item).ToString(), why.Text);
                    return why.Model;
                case 4:
                    var batch = await service.Post<RecommendBatchResponse>(
                        "/recommend/batch", $$"""{"users": ["u0", "{{user}}"]}""");
                    Assert.Equal(Named(batch.Model).RecommendItems("u0", 10), batch.Lists[0].Results.Plain());
                    Assert.Equal(Named(batch.Model).RecommendItems(user, 10), batch.Lists[1].Results.Plain());
                    return batch.Model;
                default:
                    var plan = await service.Post<AssignResponse>("/assign", $$$"""{"places": {"{{{item}}}": 2}}""");
                    Dictionary<string, int> places = new() { [item] = 2 };
                    Assert.Equal(Named(plan.Model).Assign(places).TotalScore, plan.TotalScore);
                    return plan.Model;
            }
        }

        UnitMfModelParameters Named(string version) =>
            Assert.Single([first, second], zip => zip.Version == version).Model;
    }

    [Fact]
    public async Task A_new_zip_of_the_same_size_and_time_is_picked_up()
    {
        // Zips may have bytes after their end.
        int size = Math.Max(Zip.Smf.Bytes.Length, Zip.Biases.Bytes.Length);
        Zip first = Padded(Zip.Smf), second = Padded(Zip.Biases);
        await using RunningService service = await RunningService.Start(Zip.Biases.Bytes);
        service.RenameIntoPlace(first.Bytes, DateTime.UnixEpoch);
        await service.Until(first);

        service.RenameIntoPlace(second.Bytes, DateTime.UnixEpoch);

        await service.Until(second);

        Zip Padded(Zip zip) => zip with { Bytes = [.. zip.Bytes, .. new byte[size - zip.Bytes.Length]] };
    }

    [Fact]
    public async Task A_file_that_goes_and_comes_back_clears_the_refusal()
    {
        await using RunningService service = await RunningService.Start(Zip.Biases.Bytes);
        File.Move(service.ZipPath, service.ZipPath + ".away");
        await service.Until(Zip.Biases, "model.zip");

        File.Move(service.ZipPath + ".away", service.ZipPath);

        await service.Until(Zip.Biases);
    }
}
