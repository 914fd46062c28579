using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>What a variational fit is given: the partitions, with every member's covariates worked out.</summary>
internal sealed class PartitionedMatrix
{
    /// <param name="partitions">The users and their cells.</param>
    /// <param name="userAttributes">The users' attributes, if they have any.</param>
    /// <param name="itemAttributes">The items' attributes, if they have any.</param>
    /// <param name="usePatterns">Whether the covariates include patterns.</param>
    /// <param name="context">The seed, the threads and the vector width.</param>
    public PartitionedMatrix(
        Partitions partitions,
        MemberAttributes? userAttributes,
        MemberAttributes? itemAttributes,
        bool usePatterns,
        SolverContext context)
    {
        Partitions = partitions;
        (MemberTotals totals, float mean) = (Summary.Items, (float)Summary.Mean);
        int width = usePatterns ? Patterns.WidthFor(Summary.UserCount, Summary.ItemCount) : 0;
        (RowTable vectors, double[] strengths) = Patterns.FindVectors(partitions, totals.Counts, width, context);
        Groups = GroupSearch.Find(partitions, vectors, strengths, context.Kernel);
        width = Patterns.AreChance(Summary, strengths) ? 0 : width;
        PatternVectors = RowTable.Of(vectors.Count, width, (item, k) => vectors[item][k]);
        PatternStrengths = strengths[..width];

        var profiles = new RowTable(Summary.ItemCount, Profiles.VectorStart + width);
        for (int item = 0; item < profiles.Count; item++)
        {
            Profiles.Write(profiles[item], totals.Counts[item], totals.LevelOf(item, mean), mean);
            PatternVectors[item].CopyTo(profiles[item][Profiles.VectorStart..]);
        }

        (ColumnSummary[] users, RowTable itemSums) = partitions
            .Ask((partition, index) => partition.Describe(
                profiles, mean, partitions.Users[index].First, userAttributes?.Slice(partitions.Users[index])))
            .Aggregate((sum, part) => sum.Add(part));
        ItemCovariates = Covariates.Of(first: 0, totals, itemSums, mean, itemAttributes, context);

        Users = new(Covariates.Groups(width, userAttributes?.Encoder), Covariates.ScalesFrom(users));
        Items = new(
            Covariates.Groups(width, itemAttributes?.Encoder), Covariates.ScalesFrom(ItemCovariates.Summarise(width)));
        partitions.Tell((partition, _) => partition.Standardise(Users.Scales));
        ItemCovariates.Standardise(Items.Scales, context);
    }

    public Partitions Partitions { get; }

    public MatrixSummary Summary => Partitions.Summary;

    public Covariates ItemCovariates { get; }

    /// <summary>The groups that share few cells, if there are any.</summary>
    public Grouping? Groups { get; }

    public RowTable PatternVectors { get; }

    /// <summary>The squared singular values. The first is near 1, and the second too if there are two camps.</summary>
    public double[] PatternStrengths { get; }

    public CovariateLayout Users { get; }

    public CovariateLayout Items { get; }
}

/// <summary>The groups of a side's covariates, and how those from cells were standardised.</summary>
internal sealed record CovariateLayout(CovariateGroup[] Groups, CovariateScale[] Scales)
{
    /// <summary>The geometric mean of the members' cells, whose log is the first covariate.</summary>
    public double TypicalCells => Math.Exp(Scales[0].Mean);
}
