using System.CommandLine;
using Microsoft.ML;
using Microsoft.ML.Runtime;

namespace UnitMf.ML.ClusterSample;

/// <summary>Coordinates one job, and saves its model.</summary>
internal sealed class TrainCommand : Command
{
    private readonly ClusterFlags _cluster;
    private readonly Argument<string[]> _files =
        new("FILES") { Description = "CSV with User, Item and Label.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _model = new("--model") { Description = "The zip to write.", Required = true };
    private readonly Option<string> _trials = new("--trials") { Description = "The column of trials, if any." };
    private readonly Option<bool> _emf = new("--emf") { Description = "Train EMF, and not SMF." };
    private readonly Option<int?> _partitions = new("--partitions") { Description = "Best a multiple of the workers." };
    private readonly Option<bool> _noPairs = new("--no-seen-pairs") { Description = "Leave them out of the model." };
    private readonly Option<int> _local = new("--local") { Description = "Start so many workers on this machine." };
    private readonly Option<int> _workers = new("--workers") { Description = "Wait for so many workers in all." };
    private readonly Option<string> _checkpoints = new("--checkpoints") { Description = "A folder to resume from." };
    private readonly Option<double> _every =
        new("--every") { Description = "Seconds between checkpoints.", DefaultValueFactory = _ => 60 };

    public TrainCommand(ClusterFlags cluster)
        : base("train", "Train on files that every worker can open.")
    {
        _cluster = cluster;
        Add(_files);
        Array.ForEach<Option>(
            [_model, _trials, _emf, _partitions, _noPairs, _local, _workers, _checkpoints, _every], Add);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult line, CancellationToken cancellation)
    {
        var ml = new MLContext(seed: 1);
        ml.Log += (_, entry) => Print(entry);
        await using ClusterCoordinator coordinator =
            await ClusterCoordinator.StartAsync(_cluster.Bind(line), cancellation);
        LocalWorker[] local =
        [
            .. Enumerable.Range(0, line.GetValue(_local))
                .Select(_ => new LocalWorker(_cluster.ForLocalWorker(line, coordinator.EndPoint))),
        ];
        try
        {
            Console.WriteLine($"The coordinator listens on {coordinator.EndPoint}.");
            await FitAsync(coordinator, ml, line, cancellation);

            // It is an ordinary model, which needs no cluster to load.
            string path = line.GetRequiredValue(_model);
            UnitMfModelParameters model = ml.Model.Load(path, out _).GetUnitMfModel();
            (string user, string item) = (model.Users[0], model.Items[0]);
            Console.WriteLine($"Saved {Path.GetFileName(path)}. {user} on {item}: {model.PredictInterval(user, item)}");
        }
        finally
        {
            await Task.WhenAll(local.Select(worker => worker.DisposeAsync().AsTask()));
        }
    }

    private Task FitAsync(
        ClusterCoordinator coordinator, MLContext ml, ParseResult line, CancellationToken cancellation)
    {
        var job = new ClusterJob
        {
            Files = Array.ConvertAll(line.GetRequiredValue(_files), Path.GetFullPath),
            Workers = Math.Max(1, Math.Max(line.GetValue(_workers), line.GetValue(_local))),
            ModelPath = line.GetRequiredValue(_model),
            CheckpointFolder = line.GetValue(_checkpoints),
            CheckpointInterval = TimeSpan.FromSeconds(line.GetValue(_every)),
        };
        int? partitions = line.GetValue(_partitions);
        return line.GetValue(_emf)
            ? coordinator.FitAsync(
                ml.Regression.Trainers.Emf(Set(new EmfTrainer.Options { NumberOfPartitions = partitions })), job)
            : coordinator.FitAsync(
                ml.Regression.Trainers.Smf(Set(new SmfTrainer.Options { NumberOfPartitions = partitions })), job);

        T Set<T>(T options)
            where T : UnitMfOptions
        {
            (options.TrialsColumnName, options.KeepSeenPairs) = (line.GetValue(_trials), !line.GetValue(_noPairs));
            options.CancellationToken = cancellation;
            return options;
        }
    }

    private static void Print(LoggingEventArgs entry)
    {
        if (entry.Source.EndsWith("mfTrainer", StringComparison.Ordinal)
            && (entry.Kind > ChannelMessageKind.Trace
                || entry.RawMessage.StartsWith("Iteration", StringComparison.Ordinal)))
        {
            Console.WriteLine(entry.RawMessage);
        }
    }
}
