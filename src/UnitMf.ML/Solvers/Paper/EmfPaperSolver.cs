using System.Numerics.Tensors;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Fits EMF as the paper does: a quadratic program for (W, β), then projected gradient for Z, in turn.
/// </summary>
internal sealed class EmfPaperSolver : PenalizedSolver
{
    /// <summary>With one skill z is 1, and all items would look alike.</summary>
    protected override int[] Ranks => [DefaultRank];

    /// <summary>The constraints fix the scale of both sides, so one penalty cannot stand in for the other.</summary>
    protected override bool SearchesEachSide => true;

    /// <summary>λ_u pulls every score down, so it must stay small; λ_i only pulls z towards equal shares.</summary>
    protected override Ridges TypicalRidges(SparseMatrix matrix) =>
        new(NoiseRidges(matrix, strength: 0.05).User, NoiseRidges(matrix, strength: 4).Item);

    protected override Solution Fit(FitProblem problem, SolverContext context)
    {
        var random = new Random(context.Seed);
        FactorTable users = FactorTables.Uniform(problem.Matrix.UserCount, problem.Rank, random);
        FactorTable items = FactorTables.Uniform(problem.Matrix.ItemCount, problem.Rank, random);
        for (int item = 0; item < items.Count; item++)
        {
            Simplex.Project(items[item]);
        }

        // β is one more unknown beside w, whose feature is 1 for every item.
        (SparseMatrix matrix, Ridges ridges) = (problem.Matrix, problem.Ridges);
        FactorTable unknowns = FactorTables.Resize(users, problem.Rank + 1);
        AlternatingLeastSquares<SkillSet> ofUsers = new(matrix.ByUser, items.Count, ridges.User, unknowns, context);
        AlternatingLeastSquares<Simplex> ofItems = new(matrix.ByItem, users.Count, ridges.Item, items, context);
        for (int item = 0; item < items.Count; item++)
        {
            ofUsers.Features[item][problem.Rank] = 1;
        }

        TrainingHistory history = problem.Iterate(
            _ =>
            {
                ofUsers.Refit(items);
                Split(unknowns, users);
                Centre(users, ofItems.Features);
                ofItems.Refit();
                return problem.LinearObjective(users, items, context);
            },
            context);

        EmfGrid.SnapUsers(users);
        EmfGrid.SnapItems(items);
        return new Solution(users, items, history);
    }

    private static void Split(FactorTable unknowns, FactorTable users)
    {
        for (int user = 0; user < users.Count; user++)
        {
            unknowns[user][..^1].CopyTo(users[user]);
            users.Biases[user] = unknowns[user][^1];
        }
    }

    /// <summary>
    /// As z sums to 1, moving a user's mean skill into the bias changes no prediction. It removes the steepest
    /// direction, which points off the simplex and would only shorten the steps.
    /// </summary>
    private static void Centre(FactorTable users, FactorTable centred)
    {
        float[] equalShares = [.. Enumerable.Repeat(1f / users.Rank, users.Rank)];
        for (int user = 0; user < users.Count; user++)
        {
            float mean = (float)PortableDot.Of(users[user], equalShares);
            TensorPrimitives.Subtract(users[user], mean, centred[user]);
            centred.Biases[user] = users.Biases[user] + mean;
        }
    }
}
