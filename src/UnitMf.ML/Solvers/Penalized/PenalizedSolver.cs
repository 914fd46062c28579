using UnitMf.ML.Numerics;
using UnitMf.ML.Numerics.Simd;

namespace UnitMf.ML.Solvers.Penalized;

/// <summary>
/// A solver for penalised least squares, as the paper fits all its methods. This base settles what the caller left
/// open, so that a method only has to solve one <see cref="FitProblem"/>.
/// </summary>
internal abstract class PenalizedSolver
{
    /// <summary>Any larger ridge has the same effect, and its gradient's square would overflow a float.</summary>
    private const double MaxRidge = 1e12;

    /// <summary>Keeps some penalty on constant data, where nothing else would undo the random start.</summary>
    private const double LeastDeviation = 0.02;

    /// <summary>The rank to use when none is given and the matrix is large enough for it.</summary>
    protected abstract int DefaultRank { get; }

    /// <summary>Whether λ_u and λ_i are worth a search each. For a plain product w·z, only their product matters.</summary>
    protected virtual bool SearchesEachSide => false;

    public Solution Solve(SparseMatrix matrix, FitSettings settings, SolverContext context)
    {
        int rank = settings.Rank ?? Math.Min(DefaultRank, Math.Min(matrix.UserCount, matrix.ItemCount) + 1);
        CheckSize(matrix, rank);
        matrix = TrialWeights.Apply(matrix);

        double userScale = 1, itemScale = 1;
        bool userOpen = settings.UserPenalty is null, itemOpen = settings.ItemPenalty is null;
        if ((userOpen || itemOpen) && HoldOut.Split(matrix, context.Seed) is { } holdOut)
        {
            userScale = itemScale = PenaltySearch.Minimize(scale => Validate(holdOut, scale, scale));
            if (SearchesEachSide && userOpen && itemOpen)
            {
                itemScale *= PenaltySearch.Minimize(scale => Validate(holdOut, userScale, itemScale * scale));
            }
        }

        return Fit(Pose(matrix, userScale, itemScale), context);

        double Validate(HoldOut parts, double user, double item)
        {
            Solution trial = Fit(Pose(parts.Training, user, item), context with { OnIteration = null });
            return RowBlocks.SquaredError(parts.Validation, (row, other) => Predict(trial, row, other), context);
        }

        FitProblem Pose(SparseMatrix cells, double user, double item)
        {
            Ridges typical = TypicalRidges(cells);
            var ridges = new Ridges(
                Math.Min(settings.UserPenalty * cells.CellCount ?? typical.User * user, MaxRidge),
                Math.Min(settings.ItemPenalty * cells.CellCount ?? typical.Item * item, MaxRidge));
            return new FitProblem(cells, rank, ridges, settings);
        }
    }

    /// <summary>Ridges that grow as the noise in a row's gradient does: with the root of its number of cells.</summary>
    protected static Ridges NoiseRidges(SparseMatrix matrix, double strength)
    {
        double noise = strength * Math.Max(LeastDeviation, Math.Sqrt(matrix.Variance));
        return new Ridges(
            noise * Math.Sqrt((double)matrix.CellCount / matrix.UserCount),
            noise * Math.Sqrt((double)matrix.CellCount / matrix.ItemCount));
    }

    /// <summary>Where the search for the penalties starts, and their value on a matrix too small to search.</summary>
    protected abstract Ridges TypicalRidges(SparseMatrix matrix);

    protected abstract Solution Fit(FitProblem problem, SolverContext context);

    protected virtual double Predict(Solution solution, int user, int item) =>
        FactorTables.Affinity(solution.Users, user, solution.Items, item);

    /// <summary>Refuses a problem that is too large, before any work on it.</summary>
    protected virtual void CheckSize(SparseMatrix matrix, int rank)
    {
        long rows = Math.Max(matrix.UserCount, matrix.ItemCount);
        if (rows * VectorWidths.Pad(rank + 1) > Array.MaxLength)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"The factors of {rows:N0} users or items at rank {rank} do not fit in one array. Lower Rank."));
        }
    }
}
