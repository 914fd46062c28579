using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A side's Gaussian prior, whose mean is linear in each member's <see cref="Covariates"/>.</summary>
/// <param name="Slopes">A row for each parameter: the intercept, then a slope for each covariate.</param>
/// <param name="Covariance">The covariance around that mean.</param>
/// <param name="Groups">The covariates' groups. A covariate's slopes have the prior N(0, covariance / ridge).</param>
[method: JsonConstructor]
internal sealed record Prior(Matrix<double> Slopes, Matrix<double> Covariance, CovariateGroup[] Groups)
{
    /// <summary>A prior with no slopes yet.</summary>
    public Prior(Vector<double> mean, Matrix<double> covariance, CovariateGroup[] groups)
        : this(
            CreateMatrix.Dense(mean.Count, 1 + groups.Sum(group => group.Width), (k, term) => term == 0 ? mean[k] : 0),
            covariance,
            groups)
    {
    }

    /// <summary>What multiplies the covariance for a member without attributes, whose mean says less.</summary>
    public double Widening { get; init; } = 1;

    public int Rank => Covariance.RowCount;

    /// <summary>The covariates, the intercept included.</summary>
    public int Terms => Slopes.ColumnCount;

    public Vector<double> Mean => Slopes.Column(0);

    /// <summary>For each covariate, what it adds to the mean.</summary>
    public RowTable SlopeRows => RowTable.Of(Terms, Rank, (covariate, k) => Slopes.At(k, covariate));

    /// <summary>Each covariate's ridge. The intercept has none.</summary>
    public double[] Ridges => [0, .. Groups.SelectMany(group => Enumerable.Repeat((double)group.Ridge, group.Width))];

    /// <summary>Over members: reliability × yyᵀ, where y is the covariates, then the parameters.</summary>
    public static Matrix<double> MomentsOf(Side side, RowKernel kernel)
    {
        const int Chunk = 1 << 12;
        int terms = side.Covariates.Table.Width;
        var joint = new RowTable(Math.Min(Chunk, side.Count), terms + side.Rank);
        Matrix<double> moments = CreateMatrix.Dense<double>(joint.Width, joint.Width);
        for (int first = 0; first < side.Count; first += Chunk)
        {
            float[] weights = new float[joint.Count];
            for (int row = 0; row < Math.Min(Chunk, side.Count - first); row++)
            {
                side.Covariates.Table[first + row].CopyTo(joint[row]);
                side.Read(first + row, joint[row][terms..]);
                weights[row] = side.Members[first + row].Reliability;
            }

            moments += Symmetric.FromLower(joint.Width, kernel.Gram(joint, weights));
        }

        return moments;
    }

    /// <summary>The prior of map × θ + shift.</summary>
    public Prior Transform(Matrix<double> map, Vector<double> shift) => this with
    {
        Slopes = map.Times(Slopes).MapIndexed((k, term, slope) => term == 0 ? slope + shift[k] : slope, Zeros.Include),
        Covariance = Symmetric.Transform(Covariance, map),
    };

    /// <summary>
    /// Regresses members that were set from outside on their covariates, from their <see cref="MomentsOf"/>. Without
    /// slopes, the next sweep would undo all that the covariates had taught them.
    /// </summary>
    /// <returns>This prior with the new slopes, and the sum of the residuals' squares.</returns>
    public (Prior Prior, Matrix<double> Scatter) Regress(Matrix<double> moments)
    {
        Matrix<double> design = moments.SubMatrix(0, Terms, 0, Terms), cross = moments.SubMatrix(Terms, Rank, 0, Terms);
        Matrix<double> slopes = cross * Symmetric.Invert(design + CreateMatrix.DenseOfDiagonalArray(Ridges));
        Matrix<double> toResiduals = (-slopes).Append(Symmetric.Identity(Rank));
        return (this with { Slopes = slopes }, Symmetric.Transform(moments, toResiduals));
    }
}

/// <summary>Moves every member to its own prior mean.</summary>
/// <param name="Slopes">See <see cref="Prior.SlopeRows"/>.</param>
internal sealed record PriorMeans(RowTable Slopes) : ISideChange
{
    public Side Apply(Side side, SolverContext context)
    {
        RowTable covariates = side.Covariates.Table;
        side.ForEachBlock(context, block =>
        {
            (int first, int count) = (block.First, block.Count);
            context.Kernel.Multiply(
                covariates.Rows(first, count), covariates.Stride, Slopes, side.Features.Rows(first, count));
            for (int member = first; member < block.End; member++)
            {
                side.Members[member].Offset = side.Kind.Split(side.Features[member]);
            }
        });
        return side;
    }
}
