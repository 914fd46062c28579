using System.CommandLine;
using UnitMf.ML;
using UnitMf.ML.ClusterSample;

var flags = new ClusterFlags();
var coordinator = new Option<string>("--coordinator") { Description = "Its ADDRESS:PORT, in place of --redis." };
var followsParent = new Option<bool>(LocalWorker.FollowsParent) { Hidden = true };

var worker = new Command("worker", "Join a cluster, and work until stopped.") { coordinator, followsParent };
worker.SetAction(async (line, cancellation) =>
{
    using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    if (line.GetValue(followsParent))
    {
        LocalWorker.CancelWithParent(stop);
    }

    await ClusterWorker.RunAsync(flags.Bind(line, line.GetValue(coordinator)), stop.Token);
});

var root = new RootCommand("Trains on a cluster. With no arguments: on synthetic cells, with three local workers.")
{
    new TrainCommand(flags),
    worker,
};
flags.AddTo(root);

DirectoryInfo? folder = args is [] ? Directory.CreateTempSubdirectory("unitmf-sample-") : null;
try
{
    string[] line = folder is null ? args :
    [
        "train", SyntheticCells.Write(folder, users: 20_000, cellsPerUser: 25, items: 500), "--trials", "Trials",
        "--local", "3", "--model", Path.Combine(folder.FullName, "model.zip"),
    ];
    return await root.Parse(line).InvokeAsync(
        new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(30) });
}
catch (Exception failure) when (failure is ArgumentException or IOException or TimeoutException or FormatException
    or InvalidOperationException or OperationCanceledException)
{
    Console.Error.WriteLine($"Error: {failure.Message}");
    return 1;
}
finally
{
    folder?.Delete(recursive: true);
}
