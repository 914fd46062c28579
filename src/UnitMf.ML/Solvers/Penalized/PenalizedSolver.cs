using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// A solver for penalised least squares, as the paper fits all its methods. This base settles what the caller left
/// open, so that a method only has to solve one <see cref="FitProblem"/>.
/// </summary>
internal abstract class PenalizedSolver
{
    /// <summary>The middle one of the ranks that the paper tries on its larger data.</summary>
    public const int DefaultRank = 15;

    /// <summary>Any larger ridge has the same effect, and its gradient's square would overflow a float.</summary>
    private const double MaxRidge = 1e12;

    /// <summary>Keeps some penalty on constant data, where nothing else would undo the random start.</summary>
    private const double LeastDeviation = 0.02;

    /// <summary>
    /// The ranks to choose from when none is given, in rising order. The penalty switches off most of the factors that
    /// are not needed, but on very sparse data a single one can still do clearly better.
    /// </summary>
    protected virtual int[] Ranks => [1, DefaultRank];

    /// <summary>Whether λ_u and λ_i need a search each. For a plain w·z, only their product matters.</summary>
    protected virtual bool SearchesEachSide => false;

    public Solution Solve(SparseMatrix matrix, PenalizedSettings settings, SolverContext context)
    {
        int useful = Math.Min(matrix.UserCount, matrix.ItemCount) + 1;
        int[] ranks = settings.Rank is int given ? [given] : [.. Ranks.Select(rank => Math.Min(rank, useful))];
        CheckSize(matrix, ranks[^1]);
        matrix = TrialWeights.Apply(matrix);

        var choice = new Choice(ranks[^1], UserScale: 1, ItemScale: 1);
        bool open = settings.UserPenalty is null || settings.ItemPenalty is null;
        if (open && HoldOut.Split(matrix, context.Seed) is { } holdOut)
        {
            SolverContext silent = context with { OnIteration = null };
            choice = ranks.Select(rank => Tune(holdOut, rank, settings, silent)).MinBy(tuned => tuned.Error).Choice;
        }

        return Fit(Pose(matrix, choice, settings), context);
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

    private (Choice Choice, double Error) Tune(
        HoldOut cells, int rank, PenalizedSettings settings, SolverContext context)
    {
        if (SearchesEachSide && settings is { UserPenalty: null, ItemPenalty: null })
        {
            double itemScale = Search(scale => new Choice(rank, 1, scale)).Choice.ItemScale;
            return Search(scale => new Choice(rank, scale, itemScale));
        }

        return Search(scale => new Choice(rank, scale, scale));

        (Choice Choice, double Error) Search(Func<double, Choice> choose)
        {
            (double best, double error) = PenaltySearch.Minimize(scale =>
            {
                Solution trial = Fit(Pose(cells.Training, choose(scale), settings), context);
                return MemberBlocks.SquaredError(cells.Validation, (user, item) => Predict(trial, user, item), context);
            });
            return (choose(best), error);
        }
    }

    private FitProblem Pose(SparseMatrix matrix, Choice choice, PenalizedSettings settings)
    {
        Ridges typical = TypicalRidges(matrix);
        var ridges = new Ridges(
            Math.Min((settings.UserPenalty * matrix.CellCount) ?? (typical.User * choice.UserScale), MaxRidge),
            Math.Min((settings.ItemPenalty * matrix.CellCount) ?? (typical.Item * choice.ItemScale), MaxRidge));
        return new FitProblem(matrix, choice.Rank, ridges, settings);
    }

    /// <summary>A rank, and penalties as multiples of the typical ones, which carry over to more cells.</summary>
    private readonly record struct Choice(int Rank, double UserScale, double ItemScale);
}
