using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>Has the workers read their shares, and gives all of them one numbering of the items.</summary>
internal static class FileLoader
{
    /// <returns>The data, and the checksum of the files.</returns>
    public static (PartitionedSet Data, ulong Checksum) Load(
        WorkerLink[] workers, ShareOfFiles files, SolverContext context)
    {
        // In turn, so that consecutive partitions, which are asked together, lie on different workers.
        ShareContents[] shares = AskAll(workers, (worker, index) => worker.Ask(new Calls.Read(files with
        {
            Partitions = [.. Enumerable.Range(0, files.PartitionCount).Where(each => each % workers.Length == index)],
        })));
        if (Array.FindIndex(shares, share => share.Checksum != shares[0].Checksum) is >= 0 and int odd)
        {
            throw new ArgumentException(
                $"The files differ between the workers at {workers[0].Name} and {workers[odd].Name}. Give all the " +
                "same copies, and do not write to them meanwhile.");
        }

        SkippedRows skipped = shares.Aggregate(default(SkippedRows), (sum, share) => sum + share.Skipped);
        KeyValuePair<int, IdMap>[] groups = [.. shares.SelectMany(share => share.Users).OrderBy(group => group.Key)];
        if (groups is [])
        {
            throw new ArgumentException($"The files hold no cell; lines skipped: {skipped}. Check the job's Files.");
        }

        IdMap items = UserGroup.UniteItems([.. shares.Select(share => share.Items)], files.PartitionCount);
        AskAll(workers, (worker, index) => worker.Exchange(
            new Calls.Number(items.IndicesOf(shares[index].Items), items.Count, context.Seed, context.Width)));
        var partitions = new Partitions(
            [.. groups.Select(group => new RemotePartition(workers[group.Key % workers.Length], group.Key))],
            atOnce: workers.Length);
        IdMap users = IdMap.From(groups.SelectMany(group => group.Value));
        return (new PartitionedSet(partitions, SchemaOf(files.Columns), users, items, skipped), shares[0].Checksum);
    }

    /// <summary>The first failure ends the wait, since the others may read for a long time yet.</summary>
    private static T[] AskAll<T>(WorkerLink[] workers, Func<WorkerLink, int, T> ask)
    {
        Task<T>[] asked =
        [
            .. workers.Select((worker, index) => Task.Factory.StartNew(
                () => ask(worker, index), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)),
        ];
        foreach (Task<T> ended in Task.WhenEach(asked).ToBlockingEnumerable())
        {
            ended.GetAwaiter().GetResult();
        }

        return Array.ConvertAll(asked, task => task.Result);
    }

    private static CellSchema SchemaOf(CellColumns names)
    {
        var schema = new DataViewSchema.Builder();
        schema.AddColumn(names.User, TextDataViewType.Instance);
        schema.AddColumn(names.Item, TextDataViewType.Instance);
        schema.AddColumn(names.Label, NumberDataViewType.Single);
        if (names.Trials is not null)
        {
            schema.AddColumn(names.Trials, NumberDataViewType.Single);
        }

        return new CellSchema(schema.ToSchema(), names);
    }
}
