using System.Numerics.Tensors;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>Fits μ + b_u + b_i by ridge regression, solving for the users' biases and the items' in turn.</summary>
internal sealed class BiasesSolver : PenalizedSolver
{
    protected override int[] Ranks => [0];

    protected override bool SearchesEachSide => true;

    /// <summary>
    /// A ridge here counts the cells at the mean that are added to each row, whatever the data's scale.
    /// </summary>
    protected override Ridges TypicalRidges(SparseMatrix matrix) => new(User: 2, Item: 2);

    protected override Solution Fit(FitProblem problem, SolverContext context)
    {
        SparseMatrix matrix = problem.Matrix;
        FactorTable users = new(matrix.UserCount, rank: 0), items = new(matrix.ItemCount, rank: 0);
        TrainingHistory history = problem.Iterate(
            _ =>
            {
                Refit(matrix.ByItem, users.Biases, problem.Ridges.Item, items.Biases);
                Refit(matrix.ByUser, items.Biases, problem.Ridges.User, users.Biases);
                Balance(users.Biases, items.Biases, problem.Ridges);
                return problem.LinearObjective(users, items, context, offset: matrix.Mean);
            },
            context);
        return new Solution(users, items, history, matrix.Mean);

        void Refit(CellGroups cells, float[] others, double ridge, float[] biases) =>
            MemberBlocks.ForEach(cells, context, (first, end) =>
            {
                for (int row = first; row < end; row++)
                {
                    double residual = 0, total = ridge;
                    for (int cell = cells.Starts[row]; cell < cells.Starts[row + 1]; cell++)
                    {
                        double weight = cells.Weights?[cell] ?? 1;
                        residual += weight * (cells.Values[cell] - matrix.Mean - others[cells.Others[cell]]);
                        total += weight;
                    }

                    biases[row] = (float)(residual / total);
                }
            });
    }

    protected override double Predict(Solution solution, int user, int item) =>
        Math.Clamp(solution.Constants[0] + base.Predict(solution, user, item), 0, 1);

    /// <summary>
    /// Moves a constant from the users to the items so that the penalty is least. It changes no prediction, which is
    /// why the two half steps alone would take hundreds of epochs to find it.
    /// </summary>
    private static void Balance(float[] users, float[] items, Ridges ridges)
    {
        double gradient =
            (ridges.User * users.Sum(bias => (double)bias)) - (ridges.Item * items.Sum(bias => (double)bias));
        double curvature = (ridges.User * users.Length) + (ridges.Item * items.Length);
        float shift = curvature > 0 ? (float)(gradient / curvature) : 0;
        TensorPrimitives.Subtract(users, shift, users);
        TensorPrimitives.Add(items, shift, items);
    }
}
