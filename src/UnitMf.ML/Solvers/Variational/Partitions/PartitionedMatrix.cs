using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What a variational fit is given: the partitions, with every member's covariates worked out.</summary>
internal sealed class PartitionedMatrix
{
    private readonly Covariates _items;

    /// <param name="partitions">The users and their cells.</param>
    /// <param name="userAttributes">Encodes the users' attributes, which their partitions hold.</param>
    /// <param name="itemAttributes">The items' attributes, if they have any.</param>
    /// <param name="usePatterns">Whether the covariates include patterns.</param>
    /// <param name="context">The seed, the threads and the vector width.</param>
    public PartitionedMatrix(
        IReadOnlyList<IUserPartition> partitions,
        AttributeEncoder? userAttributes,
        MemberAttributes? itemAttributes,
        bool usePatterns,
        SolverContext context)
    {
        Partitions = partitions;
        Summary = partitions.Select(partition => partition.Summarise()).Aggregate((sum, part) => sum + part);
        (MemberTotals totals, float mean) = (Summary.Items, (float)Summary.Mean);
        int width = usePatterns ? Patterns.WidthFor(Summary.UserCount, Summary.ItemCount) : 0;
        (PatternVectors, PatternStrengths) = Patterns.FindVectors(partitions, totals.Counts, width, context);

        var profiles = new RowTable(Summary.ItemCount, Profiles.VectorStart + width);
        for (int item = 0; item < profiles.Count; item++)
        {
            Profiles.Write(profiles[item], totals.Counts[item], totals.LevelOf(item, mean), mean);
            PatternVectors[item].CopyTo(profiles[item][Profiles.VectorStart..]);
        }

        var described = partitions.Select(partition => partition.Describe(profiles, mean)).ToArray();
        ColumnSummary[] users = described.Select(part => part.Covariates)
            .Aggregate((sum, part) => [.. sum.Zip(part, (one, other) => one + other)]);
        RowTable itemSums = RowTable.Add(described.Select(part => part.ItemSums));
        _items = Covariates.Of(first: 0, totals, itemSums, mean, itemAttributes, context);

        Users = new(Covariates.Groups(width, userAttributes), Covariates.ScalesFrom(users));
        Items = new(Covariates.Groups(width, itemAttributes?.Encoder), Covariates.ScalesFrom(_items.Summarise(width)));
        _items.Standardise(Items.Scales, context);
    }

    public IReadOnlyList<IUserPartition> Partitions { get; }

    public MatrixSummary Summary { get; }

    public RowTable PatternVectors { get; }

    /// <summary>The squared singular values. The first is near 1, and the second too if there are two camps.</summary>
    public double[] PatternStrengths { get; }

    public CovariateLayout Users { get; }

    public CovariateLayout Items { get; }

    /// <summary>A matrix in this process, as one partition.</summary>
    public static PartitionedMatrix Of(
        SparseMatrix matrix,
        MemberAttributes? users,
        MemberAttributes? items,
        bool usePatterns,
        SolverContext context) =>
        new([new UserPartition(matrix, firstUser: 0, users, context)], users?.Encoder, items, usePatterns, context);

    /// <summary>Gives every member parameters of zero, and returns the items. It is called once.</summary>
    public Side Start((Role Users, Role Items) roles, int rank)
    {
        foreach (IUserPartition partition in Partitions)
        {
            partition.Start(Users.Scales, roles.Users, rank);
        }

        return new Side(roles.Items, rank, _items);
    }
}

/// <summary>The groups of a side's covariates, and how those from cells were standardised.</summary>
internal sealed record CovariateLayout(CovariateGroup[] Groups, CovariateScale[] Scales);
