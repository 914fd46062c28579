using System.Numerics.Tensors;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.AttributeConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Learns how to encode a table of attributes, from the rows of the members that have cells.</summary>
internal static class EncoderFit
{
    /// <param name="table">The attributes.</param>
    /// <param name="rows">The rows to learn from, none of them blank.</param>
    /// <param name="context">The seed and the threads.</param>
    public static AttributeEncoder Fit(AttributeTable table, int[] rows, SolverContext context)
    {
        rows = Sampling.Draw(rows, MostRows, context.Seed);
        AttributeColumn[][] groups = Group(table.Columns);
        ColumnEncoder[][] encoders = Array.ConvertAll(
            groups, group => Array.ConvertAll(group, column => ColumnFit.Fit(column, rows, curves: group.Length == 1)));

        // The narrow groups keep all their terms, and the wide ones share the rest of the features evenly.
        int[] widths = Array.ConvertAll(encoders, group => group.Sum(encoder => encoder.Width));
        int most = Enumerable.Range(1, MostFeaturesOfGroup)
            .Last(cap => widths.Sum(width => Math.Min(width, cap)) <= MostFeatures);
        return new AttributeEncoder(
            table.IdColumn,
            [.. groups.Select((columns, group) => Project(columns, encoders[group], rows, most, context))]);
    }

    private static AttributeColumn[][] Group(AttributeColumn[] columns)
    {
        ILookup<bool, AttributeColumn> isNumber = columns.ToLookup(column => column.Kind == AttributeKind.Numbers);
        IEnumerable<AttributeColumn[]> groups =
            columns.Length <= MostGroups ? columns.Chunk(1)
            : isNumber[false].Count() < MostGroups ? [[.. isNumber[true]], .. isNumber[false].Chunk(1)]
            : [[.. isNumber[true]], [.. isNumber[false]]];
        return [.. groups.Where(group => group.Length > 0)];
    }

    /// <summary>Keeps the terms as they are, or else their leading principal components.</summary>
    private static AttributeGroup Project(
        AttributeColumn[] columns, ColumnEncoder[] encoders, int[] rows, int most, SolverContext context)
    {
        int width = encoders.Sum(encoder => encoder.Width);
        CellGroups terms = TermsOf(columns, encoders, rows);
        RowTable projection = width <= most
            ? RowTable.Of(width, width, (term, feature) => term == feature ? 1 : 0)
            : PrincipalComponents(terms, width, most, context);

        RowTable features = Multiply(terms, projection, context);
        float[] centre = Centre(features);
        double variance = (double)TensorPrimitives.SumOfSquares<float>(features.Span) / rows.Length;
        string name = columns.Length == 1
            ? columns[0].Name
            : $"{columns.Length} columns from {columns[0].Name} to {columns[^1].Name}";
        if (variance < 1e-6)
        {
            return new AttributeGroup(name, encoders, new RowTable(width, 0), Centre: []);
        }

        TensorPrimitives.Divide(projection.Span, (float)Math.Sqrt(variance), projection.Span);
        TensorPrimitives.Divide(centre, (float)Math.Sqrt(variance), centre);
        return new AttributeGroup(name, encoders, projection, centre);
    }

    private static RowTable PrincipalComponents(CellGroups terms, int width, int count, SolverContext context)
    {
        CellGroups byTerm = terms.Transpose(width, context);
        return LeadingVectors.Find(width, count, Covariance, context.Seed, context.Kernel).Vectors;

        RowTable Covariance(RowTable vectors)
        {
            RowTable features = Multiply(terms, vectors, context);
            Centre(features);
            return Multiply(byTerm, features, context);
        }
    }

    private static CellGroups TermsOf(AttributeColumn[] columns, ColumnEncoder[] encoders, int[] rows)
    {
        SparseRow all = new(), one = new();
        int[] starts = new int[rows.Length + 1];
        foreach ((int index, int row) in rows.Index())
        {
            AttributeGroup.GetTerms(encoders, columns, row, one);
            all.Append(one);
            starts[index + 1] = all.Slots.Count;
        }

        return all.ToGroups(starts);
    }

    private static RowTable Multiply(CellGroups sparse, RowTable dense, SolverContext context)
    {
        var product = new RowTable(sparse.Count, dense.Width);
        MemberBlocks.ForEach(sparse, context, (first, end) =>
        {
            for (int row = first; row < end; row++)
            {
                Range entries = sparse.CellsOf(row);
                context.Kernel.Sum(
                    dense, sparse.Others.AsSpan(entries), sparse.Values.AsSpan(entries), product.Rows(row, 1));
            }
        });
        return product;
    }

    /// <summary>Takes the mean row from each, and returns it.</summary>
    private static float[] Centre(RowTable rows)
    {
        float[] mean = new float[rows.Stride];
        RowKernel.For(VectorWidths.Best).Sum(rows, [.. Enumerable.Range(0, rows.Count)], weights: default, mean);
        TensorPrimitives.Divide(mean, rows.Count, mean);
        for (int row = 0; row < rows.Count; row++)
        {
            TensorPrimitives.Subtract(rows.Rows(row, 1), mean, rows.Rows(row, 1));
        }

        return mean[..rows.Width];
    }
}
