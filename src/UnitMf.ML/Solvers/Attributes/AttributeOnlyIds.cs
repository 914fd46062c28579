using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.SampleConstants;

namespace UnitMf.ML.Solvers;

/// <summary>One side of a finished fit.</summary>
internal sealed record FittedSide(SideLayout Layout, FactorTable Table, Population Population, int[] CellCounts)
{
    public int Rank => Population.Mean.Length;

    /// <summary>The solver's parameters of some members, one a row.</summary>
    public Matrix<double> ParametersOf(int[] members)
    {
        float[] parameters = new float[Rank];
        return CreateMatrix.DenseOfRowArrays(members.Select(member =>
        {
            Layout.Read(Table[member], Table.Biases[member], parameters);
            return Array.ConvertAll(parameters, parameter => (double)parameter);
        }));
    }
}

/// <summary>Gives parameters to the ids that have attributes and no cell.</summary>
internal static class AttributeOnlyIds
{
    /// <summary>Learns what attributes say of a side's members.</summary>
    /// <param name="attributes">The attributes of the trained members.</param>
    /// <param name="own">Those members.</param>
    /// <param name="other">The other side.</param>
    /// <param name="family">The family that was fitted.</param>
    /// <param name="context">The seed and the threads.</param>
    public static AttributeModel Learn(
        MemberAttributes attributes, FittedSide own, FittedSide other, IModelFamily family, SolverContext context)
    {
        // An affinity is θ·f + offset, for the other member's features f. Members count by their cells.
        int[] others = Sampling.Draw([.. Enumerable.Range(0, other.Table.Count)], MostSampled, context.Seed);
        Matrix<double> features = other.ParametersOf(others);
        Vector<double> offsets = features.Column(0);
        if (family.StartsWithBias)
        {
            features.SetColumn(0, CreateVector.Dense(others.Length, 1.0));
        }

        double cells = others.Sum(member => (double)other.CellCounts[member]);
        Matrix<double> weighted =
            features.MapIndexed((row, _, feature) => feature * other.CellCounts[others[row]] / cells);
        Matrix<double> metric = weighted.TransposeThisAndMultiply(features);
        AttributeModel model = AttributeRegression.Fit(attributes, own, metric, context);
        if (family.Shrinkage(model.Spread) is < 1 and double shrink)
        {
            // Averaging Φ over what attributes leave open shrinks the whole affinity. A newcomer cannot shrink the
            // other's offset, so it takes away what its features tell of that.
            Matrix<double> inverse = Symmetric.Invert(metric + (Symmetric.Identity(own.Rank) * 1e-4));
            Vector<double> offset = inverse * weighted.TransposeThisAndMultiply(offsets);
            model = model with
            {
                Weights =
                    Array.ConvertAll(model.Weights, weights => Array.ConvertAll(weights, weight => shrink * weight)),
                Mean = [.. model.Mean.Select((mean, k) => (shrink * mean) - ((1 - shrink) * offset[k]))],
            };
        }

        // The members that it learned from were themselves uncertain.
        (_, _, float[] shape, float spread) = own.Population;
        return model with
        {
            Covariance = [.. model.Covariance.Zip(shape, (residual, uncertainty) => residual + (spread * uncertainty))],
            Spread = model.Spread + spread,
        };
    }

    /// <summary>The rows that a model of the given rank holds for members that all have attributes.</summary>
    public static FittedMembers Predict(
        AttributeModel model, MemberAttributes attributes, SideLayout layout, int rank, Workers workers)
    {
        int count = attributes.Count;
        var table = new FactorTable(count, rank);
        MemberBlocks.ForEach(new Block(0, count), workers, block =>
        {
            for (int member = block.First; member < block.End; member++)
            {
                table.Biases[member] = layout.Write(model.Predict(attributes, member), table[member]);
            }
        });
        return new FittedMembers(
            table,
            new([.. Enumerable.Repeat(model.Spread, count)], [.. Enumerable.Repeat(1f, count)], new float[count]));
    }
}
