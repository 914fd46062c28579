using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Cluster;

/// <summary>One worker's partitions of one job.</summary>
internal sealed class Share : IDisposable
{
    private readonly CancellationTokenSource _closed = new();
    private SolverContext _context;
    private UserGroup[] _groups = [];
    private Dictionary<int, UserPartition> _partitions = [];
    private int _itemCount;
    private Side? _items;

    public Share() => _context = new(Seed: 0, Environment.ProcessorCount) { Cancellation = _closed.Token };

    public IUserPartition this[int partition] => _partitions[partition];

    public ShareContents Read(ShareOfFiles files)
    {
        // A share that was closed in mid-call may have left its cells.
        FreeGarbage();
        var reader = new CellFileReader(files, _context.Cancellation);
        var cells = new CellList(hasTrials: files.Columns.Trials is not null, reader.Read);
        _groups = cells.Count == 0
            ? []
            : UserGroup.Split(cells.MoveToMatrix(_context).ByUser, cells.Users, files.PartitionCount);
        Dictionary<int, IdMap> users = _groups.ToDictionary(group => group.Partition, group => group.Users);
        return new ShareContents(users, cells.Items, reader.Skipped, reader.Checksum);
    }

    /// <summary>Gives the items that were read their numbers among all, which makes the partitions.</summary>
    public void Number(int[] itemNumbers, int itemCount, int seed, VectorWidth width)
    {
        (_context, _itemCount) = (_context with { Seed = seed, Width = width }, itemCount);
        _partitions = _groups.ToDictionary(
            group => group.Partition, group => group.ToPartition(itemNumbers, itemCount, _context));
        _groups = [];
        FreeGarbage();
    }

    /// <summary>All items, of which those given are as the coordinator has them now.</summary>
    public Side ItemsAs(SideKind kind, SideState some)
    {
        if (_items?.Kind != kind || _items.Rank != some.Features.Width)
        {
            _items = new Side(kind, some.Features.Width, Covariates.None(_itemCount));
        }

        return some.Apply(_items, _context);
    }

    public void Dispose()
    {
        _closed.Cancel();
        _closed.Dispose();
        (_groups, _partitions, _items) = ([], [], null);
        FreeGarbage();
    }

    /// <summary>Memory bounds a worker's share, and the collector would let a copy of the cells lie for long.</summary>
    private static void FreeGarbage() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}

/// <summary>Which lines of which files a worker is to keep.</summary>
internal sealed record ShareOfFiles(
    string[] Paths, char Separator, CellColumns Columns, int PartitionCount, int[] Partitions);

/// <summary>What a worker has found.</summary>
/// <param name="Users">The users of each partition that has any.</param>
/// <param name="Items">The items that they meet.</param>
/// <param name="Skipped">Its lines that gave no cell.</param>
/// <param name="Checksum">Of all lines, its own or not.</param>
internal sealed record ShareContents(Dictionary<int, IdMap> Users, IdMap Items, SkippedRows Skipped, ulong Checksum);
