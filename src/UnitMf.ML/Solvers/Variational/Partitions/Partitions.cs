using UnitMf.ML.Cells;

namespace UnitMf.ML.Solvers;

/// <summary>All the partitions of a fit, in the order of their users.</summary>
internal sealed class Partitions
{
    private readonly IReadOnlyList<IUserPartition> _each;
    private readonly int _atOnce;

    /// <param name="each">The partitions, none of them empty.</param>
    /// <param name="atOnce">How many may work at once. Those of one process take turns, each on all threads.</param>
    public Partitions(IReadOnlyList<IUserPartition> each, int atOnce = 1)
    {
        (_each, _atOnce) = (each, atOnce);
        List<Block> users = [];
        List<long> cellCounts = [];
        MatrixSummary? sum = null;
        foreach (MatrixSummary part in Ask(partition => partition.Summarise()))
        {
            users.Add(new Block(sum?.UserCount ?? 0, (sum?.UserCount ?? 0) + part.UserCount));
            cellCounts.Add(part.CellCount);
            sum = sum is null ? part : sum + part;
        }

        (Users, CellCounts, Summary) = (users, cellCounts, sum!);
    }

    /// <summary>Each partition's users, by their numbers among all.</summary>
    public IReadOnlyList<Block> Users { get; }

    public IReadOnlyList<long> CellCounts { get; }

    public MatrixSummary Summary { get; }

    /// <summary>
    /// Each partition's answer, in order, whichever came first: so sums have the same bits wherever the partitions
    /// are. No more answers wait than partitions may work.
    /// </summary>
    public IEnumerable<T> Ask<T>(Func<IUserPartition, int, T> call) =>
        _atOnce == 1 ? _each.Select(call) : Overlap(call);

    /// <inheritdoc cref="Ask{T}(Func{IUserPartition, int, T})"/>
    public IEnumerable<T> Ask<T>(Func<IUserPartition, T> call) => Ask((partition, _) => call(partition));

    public void Tell(Action<IUserPartition, int> call) => _ = Ask((partition, index) =>
    {
        call(partition, index);
        return index;
    }).Sum();

    private IEnumerable<T> Overlap<T>(Func<IUserPartition, int, T> call)
    {
        var running = new Queue<Task<T>>();
        foreach ((int index, IUserPartition partition) in _each.Index())
        {
            // The calls block, so they stay off the thread pool.
            running.Enqueue(Task.Factory.StartNew(
                () => call(partition, index), default, TaskCreationOptions.LongRunning, TaskScheduler.Default));
            while (running.Count >= (index < _each.Count - 1 ? _atOnce : 1))
            {
                yield return running.Dequeue().GetAwaiter().GetResult();
            }
        }
    }
}
