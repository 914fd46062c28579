using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.AttributeConstants;
using static UnitMf.ML.Solvers.SampleConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Kernel ridge regression from attributes to the fitted parameters, for the ids that have no cell. The prior's slopes
/// would not do for them: those are linear, and lean on covariates that come from cells.
/// </summary>
internal sealed class AttributeRegression
{
    /// <summary>The members whose similarities are held at once.</summary>
    private const int Chunk = 256;

    private readonly AttributeEncoder _encoder;
    private readonly SolverContext _context;
    private readonly RowTable _features;
    private readonly double[] _weights;
    private readonly Vector<double> _mean;

    /// <summary>A row for each member: its parameters less their mean.</summary>
    private readonly Matrix<double> _targets;

    /// <summary>Takes parameters to coordinates in which a squared length is a mean square of affinities.</summary>
    private readonly Matrix<double> _toAffinities;

    private AttributeRegression(
        MemberAttributes attributes, FittedSide side, Matrix<double> metric, SolverContext context)
    {
        (_encoder, _context) = (attributes.Encoder, context);
        int[] members = Sampling.Draw(
            [.. Enumerable.Range(0, attributes.Count).Where(attributes.Describes)], MostRows, context.Seed);
        _features = new RowTable(members.Length, _encoder.Width);
        context.ForEachBlock(members.Length, row => attributes.Encode(members[row], _features[row]));

        // More cells pin a member down better, but do nothing about all that its attributes leave out.
        _weights = Array.ConvertAll(members, member => Math.Sqrt(side.CellCounts[member]));
        TensorPrimitives.Divide(_weights, _weights.Average(), _weights);
        Matrix<double> parameters = side.ParametersOf(members);
        _mean = CreateVector.Dense(_weights) * parameters / members.Length;
        _targets = parameters.MapIndexed((_, k, parameter) => parameter - _mean[k], Zeros.Include);
        (double[] variances, Matrix<double> axes) = Symmetric.Eigen(metric);
        _toAffinities = Symmetric.ScaleColumns(axes, variances, 0.5);
    }

    private int CentreCount =>
        _features.Count <= MostInKernel ? _features.Count : Math.Min(MostInKernel, _features.Count - LeastJudged);

    /// <summary>
    /// The members that show what a newcomer's error will be. If some are not centres it must be those: a centre that
    /// is left out would still shape the fit of the members around it.
    /// </summary>
    private Block Judged => _features.Count == CentreCount
        ? new(0, CentreCount)
        : new(CentreCount, Math.Min(_features.Count, CentreCount + MostInKernel));

    /// <param name="attributes">The attributes of the side's members, of whom some have any.</param>
    /// <param name="side">The fitted members.</param>
    /// <param name="metric">The mean of f fᵀ over the other side's features f.</param>
    /// <param name="context">The seed and the threads.</param>
    public static AttributeModel Fit(
        MemberAttributes attributes, FittedSide side, Matrix<double> metric, SolverContext context) =>
        new AttributeRegression(attributes, side, metric, context).Fit();

    private AttributeModel Fit()
    {
        int end = 0;
        Range[] groups = [.. _encoder.Groups.Select(group => end..(end += group.Centre.Length))];
        (RowTable centres, Matrix<double> targets) = Members(new Block(0, CentreCount));
        (AttributeKernel kernel, double noise) =
            KernelSearch.Run(centres, groups, (targets * _toAffinities).ToColumnArrays(), _weights, _context);
        (Cholesky posterior, double[][] weights) = Solve(kernel, noise);

        // Each residual is what it would be had its member been left out.
        (RowTable judged, targets) = Members(Judged);
        Matrix<double> fitted = Predict(kernel, weights, judged), residuals = targets - fitted;
        for (int row = 0; row < judged.Count; row++)
        {
            double leverage = _weights[Judged.First + row] * posterior.InverseForm(kernel.Evaluate(judged[row]));
            residuals.SetRow(row, residuals.Row(row) / Math.Max(1 - leverage, 1e-4));
        }

        double explained = Math.Max(0, 1 - (MeanSquare(residuals) / (MeanSquare(targets) + 1e-30)));
        double[] effects =
            Array.ConvertAll(groups, group => MeanSquare(Predict(kernel, weights, Shuffle(judged, group)) - fitted));
        return new AttributeModel(
            _encoder,
            kernel,
            weights,
            [.. _mean],
            Symmetric.ToLower(SecondMoment(residuals)),
            (float)MeanSquare(residuals),
            Array.ConvertAll(effects, effect => (float)(explained * effect / (effects.Sum() + 1e-30))));
    }

    private (RowTable Features, Matrix<double> Targets) Members(Block members) => (
        RowTable.Of(members.Count, _features.Width, (row, k) => _features[members.First + row][k]),
        _targets.SubMatrix(members.First, members.Count, 0, _targets.ColumnCount));

    /// <summary>Gives each member the next one's features in one group. The members are in random order.</summary>
    private static RowTable Shuffle(RowTable rows, Range group) => RowTable.Of(
        rows.Count,
        rows.Width,
        (row, k) => rows[k >= group.Start.Value && k < group.End.Value ? (row + 1) % rows.Count : row][k]);

    /// <summary>
    /// Solves (noise × K + Σ w k kᵀ) α = Σ w k y over the members, with k their similarities and K the centres' own.
    /// Where every member is a centre, this is the Gaussian process itself.
    /// </summary>
    private (Cholesky Posterior, double[][] Weights) Solve(AttributeKernel kernel, double noise)
    {
        double[][] system = [.. Enumerable.Range(0, CentreCount).Select(centre => kernel.Evaluate(_features[centre]))];
        foreach ((int centre, double[] row) in system.Index())
        {
            // Members with equal attributes make K singular.
            row[centre] *= 1 + 1e-4;
            TensorPrimitives.Multiply(row, noise, row);
        }

        double[][] moments = [.. Enumerable.Range(0, _targets.ColumnCount).Select(_ => new double[CentreCount])];
        foreach (int[] members in Enumerable.Range(0, _features.Count).Chunk(Chunk))
        {
            // Each member's similarities and then its targets, times the root of its weight.
            double[][] rows = new double[members.Length][], columns = new double[CentreCount + moments.Length][];
            _context.ForEachBlock(members.Length, index =>
            {
                int member = members[index];
                double[] row = rows[index] = [.. kernel.Evaluate(_features[member]), .. _targets.Row(member)];
                TensorPrimitives.Multiply(row, Math.Sqrt(_weights[member]), row);
            });
            _context.ForEachBlock(columns.Length, k => columns[k] = Array.ConvertAll(rows, row => row[k]));
            _context.ForEachBlock(CentreCount, centre =>
            {
                for (int other = 0; other <= centre; other++)
                {
                    system[centre][other] += TensorPrimitives.Dot<double>(columns[centre], columns[other]);
                }

                for (int k = 0; k < moments.Length; k++)
                {
                    moments[k][centre] += TensorPrimitives.Dot<double>(columns[centre], columns[CentreCount + k]);
                }
            });
        }

        var posterior = new Cholesky(system);
        return (posterior, Array.ConvertAll(moments, posterior.Solve));
    }

    private Matrix<double> Predict(AttributeKernel kernel, double[][] weights, RowTable features)
    {
        double[][] rows = new double[features.Count][];
        _context.ForEachBlock(rows.Length, row =>
        {
            double[] similarities = kernel.Evaluate(features[row]);
            rows[row] = Array.ConvertAll(weights, each => TensorPrimitives.Dot<double>(each, similarities));
        });
        return CreateMatrix.DenseOfRowArrays(rows);
    }

    /// <summary>The mean of r rᵀ, where there is a row r of parameters for each judged member.</summary>
    private Matrix<double> SecondMoment(Matrix<double> rows) =>
        rows.MapIndexed((row, _, entry) => entry * _weights[Judged.First + row]).TransposeThisAndMultiply(rows)
        / _weights[Judged.First..Judged.End].Sum();

    /// <summary>The mean square of the affinities that such rows give.</summary>
    private double MeanSquare(Matrix<double> rows) => SecondMoment(rows * _toAffinities).Trace();
}
