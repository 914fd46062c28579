using UnitMf.ML.Cells;

namespace UnitMf.ML.Solvers;

/// <summary>Turns trial counts into weights, for the solvers that know only weighted least squares.</summary>
internal static class TrialWeights
{
    /// <summary>
    /// Multiplies each cell's weight by n / (n + m), where m is the geometric mean of the trials. More trials remove
    /// only the sampling noise, not the model's own error, so a weight of n would let a few cells decide the fit.
    /// </summary>
    public static SparseMatrix Apply(SparseMatrix matrix)
    {
        CellGroups cells = matrix.ByUser;
        if (cells.Trials is not { } trials)
        {
            return matrix;
        }

        double typical = Math.Exp(trials.Average(count => Math.Log(count)));
        double mean = Enumerable.Range(0, trials.Length).Average(Weight);
        float[] weights = [.. Enumerable.Range(0, trials.Length).Select(cell => (float)(Weight(cell) / mean))];
        return new SparseMatrix(cells with { Trials = null, Weights = weights }, matrix.ItemCount);

        double Weight(int cell) => (cells.Weights?[cell] ?? 1.0) * trials[cell] / (trials[cell] + typical);
    }
}
