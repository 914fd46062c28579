using MathNet.Numerics.LinearAlgebra;

namespace UnitMf.ML.Solvers;

/// <summary>
/// The squared error that is expected over some open cells of one subject, the <em>targets</em>, and how measuring
/// cells lowers it. That needs no values, only covariances: docs/suggestions.md has the equations.
/// </summary>
internal sealed class RowDesign
{
    private readonly OpenCell[] _cells;
    private readonly bool[] _isTarget;

    /// <summary>The cells' features, one a row (Z).</summary>
    private readonly Matrix<double> _features;

    /// <summary>The subject's covariance (S).</summary>
    private Matrix<double> _covariance;

    /// <summary>The sum of slope² z zᵀ over the targets that are left (W).</summary>
    private Matrix<double> _stakes;

    /// <param name="covariance">The subject's covariance.</param>
    /// <param name="cells">At least one cell.</param>
    /// <param name="isTarget">For each, whether its error counts.</param>
    public RowDesign(Matrix<double> covariance, OpenCell[] cells, bool[] isTarget)
    {
        (_covariance, _cells, _isTarget) = (covariance, cells, [.. isTarget]);
        _features = CreateMatrix.Dense<double>(cells.Length, covariance.RowCount, (cell, k) => cells[cell].Features[k]);
        _stakes = _features.TransposeThisAndMultiply(_features.MapIndexed((cell, _, entry) => StakeOf(cell) * entry));
    }

    /// <summary>The sum over the targets that are left.</summary>
    public double SquaredError => !_isTarget.Contains(true) ? 0
        : Math.Max(0, (_covariance * _stakes).Trace())
            + _cells.Where((_, n) => _isTarget[n]).Sum(cell => cell.OwnError);

    /// <summary>What measuring each of the first cells takes off the squared error: in itself, and in others.</summary>
    public (double Itself, double Elsewhere)[] Falls(int count)
    {
        Matrix<double> features = _features.SubMatrix(0, count, 0, _features.ColumnCount);
        Matrix<double> gains = features * _covariance;
        Vector<double> variances = gains.PointwiseMultiply(features).RowSums();
        Vector<double> reaches = (gains * _stakes).PointwiseMultiply(gains).RowSums();
        return
        [
            .. _cells.Take(count).Select((cell, n) =>
            {
                double variance = Math.Max(0, variances[n]), inItself = StakeOf(n) * variance;
                return (
                    _isTarget[n] ? inItself + cell.OwnError : 0,
                    Math.Max(0, reaches[n] - (inItself * variance)) / (variance + cell.Noise));
            }),
        ];
    }

    /// <summary>Takes a cell as measured.</summary>
    public void Measure(int cell)
    {
        Vector<double> features = _features.Row(cell), gain = _covariance * features;
        _covariance -= gain.OuterProduct(gain) / (Math.Max(0, gain * features) + _cells[cell].Noise);
        _stakes -= StakeOf(cell) * features.OuterProduct(features);
        _isTarget[cell] = false;
    }

    private double StakeOf(int cell) => _isTarget[cell] ? _cells[cell].SquaredSlope : 0;
}
