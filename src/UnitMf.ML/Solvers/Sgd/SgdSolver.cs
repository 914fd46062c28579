using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Fits the method that a link defines by mini-batch stochastic gradient descent.</summary>
internal sealed class SgdSolver<TLink> : PenalizedSolver
    where TLink : struct, ILink
{
    protected override Ridges TypicalRidges(SparseMatrix matrix) => NoiseRidges(matrix, TLink.PenaltyStrength);

    protected override Solution Fit(FitProblem problem, SolverContext context) =>
        context.Width.Run(new Descent(problem, context));

    protected override double Predict(Solution solution, int user, int item) => TLink.Predict(
        PortableDot.Of(solution.Users[user], solution.Items[item]) + solution.Users.Biases[user],
        solution.Items.Biases[item],
        solution.Constants);

    private sealed class Descent(FitProblem problem, SolverContext context) : IVectorized<Solution>
    {
        public Solution Run<T>()
            where T : unmanaged, ILanes<T> => new SgdRun<TLink, T>(problem, context).Solve();
    }
}
