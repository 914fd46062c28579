using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Data;

/// <summary>Training data whose users live in partitions, in this process or in others.</summary>
internal sealed record PartitionedSet : TrainingData
{
    /// <param name="partitions">The cells.</param>
    /// <param name="columns">The columns that they were read from.</param>
    /// <param name="users">The users of each partition in turn.</param>
    /// <param name="items">The items, as the partitions number them.</param>
    /// <param name="skipped">The rows that gave no cell.</param>
    public PartitionedSet(Partitions partitions, CellSchema columns, IdMap users, IdMap items, SkippedRows skipped)
        : base(columns, users, items, columns.User.Bind(users), columns.Item.Bind(items), skipped) =>
        Partitions = partitions;

    private PartitionedSet(Partitions partitions, TrainingSet whole)
        : base(whole) => Partitions = partitions;

    public Partitions Partitions { get; }

    public override long CellCount => Partitions.Summary.CellCount;

    public override double TrialCount => Partitions.Summary.Items.Trials?.Sum() ?? CellCount;

    public override double Mean => Partitions.Summary.Mean;

    public override int[] CellsPerUser =>
        field ??= [.. Partitions.Ask(partition => partition.CountCells()).SelectMany(counts => counts)];

    public override int[] CellsPerItem => Partitions.Summary.Items.Counts;

    /// <summary>Splits data in this process, exactly as the workers of a cluster split their files.</summary>
    public static PartitionedSet Of(TrainingSet data, int partitionCount, SolverContext context)
    {
        if (partitionCount == 1)
        {
            return new(new Partitions([new UserPartition(data.Matrix, context)]), data);
        }

        UserGroup[] groups = UserGroup.Split(data.Matrix.ByUser, data.Users, partitionCount);
        IdMap items = UserGroup.UniteItems([data.Items], partitionCount);
        int[] numbers = items.IndicesOf(data.Items);
        IdMap users = IdMap.From(groups.SelectMany(group => group.Users)).AsDates(data.Users.HoldsDates);
        int[] rows = data.Log is null ? [] : users.IndicesOf(data.Users);
        return new PartitionedSet(
            new Partitions([.. groups.Select(group => group.ToPartition(numbers, items.Count, context))]),
            data.Columns,
            users,
            items.AsDates(data.Items.HoldsDates),
            data.Skipped)
        { Log = data.Log?.Select(cell => cell with { User = rows[cell.User], Item = numbers[cell.Item] }).ToArray() };
    }

    public override PairList ListCells(int itemCount) =>
        PairList.Join([.. Partitions.Ask(partition => partition.ListCells(itemCount))]);
}

/// <summary>
/// The users of one partition with their cells, whose items still have the numbers that they were read with.
/// </summary>
internal sealed record UserGroup(int Partition, IdMap Users, CellGroups Cells)
{
    /// <summary>Follows from the id alone, and is the same in every process and release.</summary>
    public static int PartitionOf(ReadOnlySpan<char> user, int partitionCount) => IdMap.LotOf(user, partitionCount);

    /// <summary>The partitions that have any of the users, in order.</summary>
    public static UserGroup[] Split(CellGroups byUser, IdMap users, int partitionCount)
    {
        IGrouping<int, int>[] groups =
        [
            .. Enumerable.Range(0, users.Count)
                .GroupBy(user => PartitionOf(users.GetSpan(user), partitionCount)).OrderBy(group => group.Key),
        ];
        return groups is [var only]
            ? [new(only.Key, users, byUser)]
            : Array.ConvertAll(groups, group => new UserGroup(
                group.Key, IdMap.From(group.Select(user => users[user])), byUser.Take([.. group])));
    }

    /// <summary>
    /// The items that some readers met. Where there can be several readers, they are sorted, so that their order does
    /// not depend on who read what.
    /// </summary>
    public static IdMap UniteItems(IdMap[] met, int partitionCount) => partitionCount == 1
        ? met.Single()
        : IdMap.From(met.SelectMany(items => items).Distinct().Order(StringComparer.Ordinal));

    /// <summary>Gives each item its number among all, in place.</summary>
    public UserPartition ToPartition(int[] itemNumbers, int itemCount, SolverContext context)
    {
        foreach (ref int item in Cells.Others.AsSpan())
        {
            item = itemNumbers[item];
        }

        return new UserPartition(new SparseMatrix(Cells, itemCount, context), context);
    }
}
