using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.CovariateConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Which cells a member has, in a few numbers. People work where they are good and rate what they like, so a model of
/// the values alone overrates the pairs that nobody has tried.
/// </summary>
/// <remarks>
/// Let A be the 0/1 matrix of cells, with each user's row over √cells and each item's column over √(cells + 5). An
/// item's vector is its row in A's leading right singular vectors. A member's pattern is the sum of the vectors that it
/// meets, over √cells; and a user's vector is their pattern.
/// </remarks>
internal static class Patterns
{
    private const string Prefix = "pattern from ";

    public static bool IsPattern(CovariateGroup group) => group.Name.StartsWith(Prefix, StringComparison.Ordinal);

    public static int WidthFor(int userCount, int itemCount) =>
        Math.Min(MostVectors, Math.Min(userCount, itemCount) / MembersPerVector);

    /// <summary>The leading vectors often say far more than the rest, so each band learns a ridge of its own.</summary>
    public static IEnumerable<CovariateGroup> Groups(int width)
    {
        for (int first = 0, end = 2; first < width; first = end, end *= 2)
        {
            yield return new CovariateGroup($"{Prefix}{first}", Math.Min(end, width) - first, PatternStartRidge);
        }
    }

    /// <summary>Finds each item's vector, at least this wide, and each direction's strength, from 0 to 1.</summary>
    public static (RowTable Vectors, double[] Strengths) FindVectors(
        Partitions partitions, int[] itemCells, int width, SolverContext context)
    {
        // The search for groups needs some vectors, patterns or none. With the spare ones, these fill a padded row.
        int count = Math.Min(itemCells.Length, Math.Max(width, VectorWidths.MaxLanes / 2));
        return LeadingVectors.Find(itemCells.Length, count, Multiply, context.Seed, context.Kernel);

        RowTable Multiply(RowTable vectors)
        {
            Scale(vectors);
            return Scale(RowTable.Add(partitions.Ask(partition => partition.Project(vectors))));
        }

        RowTable Scale(RowTable rows)
        {
            for (int item = 0; item < rows.Count; item++)
            {
                FromSum(rows[item], itemCells[item] + ItemPrior, rows[item]);
            }

            return rows;
        }
    }

    /// <summary>Whether cells placed at random would give patterns as strong, so that they can say nothing.</summary>
    public static bool AreChance(MatrixSummary matrix, double[] strengths)
    {
        // The edge of a random matrix's spectrum follows from the mean squared lengths of its rows and its columns.
        (int[] counts, double cells) = (matrix.Items.Counts, matrix.CellCount);
        double ofRow = counts.Sum(count => count / (count + (double)ItemPrior)) / cells;
        double ofColumn = matrix.UserCount * counts.Sum(count => count / cells * count / (count + ItemPrior)) / cells;
        double empty = 1 - (cells / matrix.UserCount / matrix.ItemCount);
        return strengths is [_, double second, ..]
            && second < ChanceShare * empty * Math.Pow(Math.Sqrt(ofRow) + Math.Sqrt(ofColumn), 2);
    }

    /// <summary>For each item, the sum over its users of their mean item vector.</summary>
    /// <param name="matrix">The cells.</param>
    /// <param name="itemVectors">The vectors.</param>
    /// <param name="userRows">Scratch space, with a row as wide as those for each user.</param>
    /// <param name="context">The threads and the vector width.</param>
    public static RowTable Project(SparseMatrix matrix, RowTable itemVectors, RowTable userRows, SolverContext context)
    {
        var sums = new RowTable(matrix.ItemCount, itemVectors.Width);
        SumOver(matrix.ByUser, itemVectors, userRows, average: true, context);
        SumOver(matrix.ByItem, userRows, sums, average: false, context);
        return sums;
    }

    /// <summary>A member's pattern, from the sum of the vectors that it meets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FromSum(ReadOnlySpan<float> sum, float cellCount, Span<float> pattern) =>
        TensorPrimitives.Multiply(sum, 1 / MathF.Sqrt(Math.Max(1, cellCount)), pattern);

    private static void SumOver(CellGroups cells, RowTable vectors, RowTable sums, bool average, SolverContext context)
    {
        RowKernel kernel = context.Kernel;
        MemberBlocks.ForEach(cells, context, [MethodImpl(Hot.Loop)] (int first, int end) =>
        {
            for (int member = first; member < end; member++)
            {
                Span<float> sum = sums.Rows(member, 1);
                kernel.Sum(vectors, cells.Others.AsSpan(cells.CellsOf(member)), weights: default, sum);
                TensorPrimitives.Multiply(sum, average ? 1f / cells.CellCountOf(member) : 1, sum);
            }
        });
    }
}
