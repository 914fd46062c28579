using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers.Penalized;

/// <summary>Splits one side's rows into runs with about equally many cells, whatever the number of threads.</summary>
internal static class RowBlocks
{
    private const int CellsPerBlock = 2048;

    private const int MaxBlockCount = 256;

    /// <summary>Run <c>n</c> has the rows from the result's element <c>n</c> up to element <c>n + 1</c>.</summary>
    /// <param name="starts">The number of cells before each row, and then the total.</param>
    /// <param name="count">The number of runs; some may be empty.</param>
    public static int[] Split(int[] starts, int count)
    {
        int[] bounds = new int[count + 1];
        for (int run = 1; run < count; run++)
        {
            int found = Array.BinarySearch(starts, (int)((long)starts[^1] * run / count));
            bounds[run] = found >= 0 ? found : ~found;
        }

        bounds[count] = starts.Length - 1;
        return bounds;
    }

    /// <summary>Runs the body in parallel on each run's first row and the row after its last.</summary>
    public static void ForEach(CellGroups cells, SolverContext context, Action<int, int> body)
    {
        int[] bounds = Split(cells);
        context.ForEachBlock(bounds.Length - 1, block => body(bounds[block], bounds[block + 1]));
    }

    /// <summary>
    /// Σ c (x − x̂)² over the cells, given the prediction for an owner and an index on the other side.
    /// </summary>
    public static double SquaredError(CellGroups cells, Func<int, int, double> predict, SolverContext context)
    {
        int[] bounds = Split(cells);
        double[] sums = new double[bounds.Length - 1];
        context.ForEachBlock(sums.Length, block =>
        {
            double sum = 0;
            for (int owner = bounds[block]; owner < bounds[block + 1]; owner++)
            {
                for (int cell = cells.Starts[owner]; cell < cells.Starts[owner + 1]; cell++)
                {
                    double error = cells.Values[cell] - predict(owner, cells.Others[cell]);
                    sum += (cells.Weights?[cell] ?? 1) * error * error;
                }
            }

            sums[block] = sum;
        });
        return sums.Sum();
    }

    private static int[] Split(CellGroups cells) =>
        Split(cells.Starts, Math.Clamp(cells.CellCount / CellsPerBlock, 1, MaxBlockCount));
}
