using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Starts an EMF posterior from a rough SMF fit, and sweeps it until it settles.</summary>
internal static class EmfFit<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Each skill starts with this share of the pilot's error as variance of its own.</summary>
    private const double StartVariance = 0.3;

    /// <summary>The skills' covariance is shrunk as if by this many users.</summary>
    private const double PriorUsers = 10;

    /// <summary>
    /// Makes each skill the pilot's scores for one anchor item. Under its constraints EMF moves slowly and has poor
    /// local optima; the pilot has neither trouble.
    /// </summary>
    public static Posterior<T, SkillRule, NeedRule> Start(
        Posterior<T, ProbitRule, ProbitRule> pilot, int rank, SolverContext context)
    {
        var anchors = new Anchors(pilot.Users, pilot.Items, rank);
        double error = pilot.MeanOf(Total.SquaredError);
        var users = new Side(pilot.Users.Cells, pilot.Users.Covariates, anchors.SkillPrior(StartVariance * error));
        context.ForEachBlock(users.Blocks.Length, block => anchors.WriteSkills<T>(users, users.Blocks[block]));

        var items = new Side(pilot.Items.Cells, pilot.Items.Covariates, new Prior(
            CreateVector.Dense(rank, 1.0 / rank), Symmetric.Identity(rank) * (0.5 / rank)));
        for (int item = 0; item < items.Count; item++)
        {
            items.FeaturesOf(item).Fill(1f / rank);
        }

        return new(users, items, Noise.Start(error, users.Cells), context);
    }

    public static void Run(Posterior<T, SkillRule, NeedRule> posterior, Schedule schedule)
    {
        // The needs keep their broad prior: a learned one shrinks them to the middle, where skills hit their bounds.
        while (!schedule.Done)
        {
            schedule.Record(posterior.Sweep(
                (side, fitted) => side == posterior.Users ? Regularise(fitted, side.Count) : side.Prior.Covariance));
        }
    }

    /// <summary>Shrinks the skills' covariance toward one in which all skills are alike.</summary>
    private static Matrix<double> Regularise(Matrix<double> fitted, int userCount)
    {
        int rank = fitted.RowCount;
        double common = fitted.ColumnSums().Sum() / (rank * rank);
        double separate = (fitted.Trace() - (rank * common)) / Math.Max(1, rank - 1);
        double share = PriorUsers / (PriorUsers + userCount);
        return ((1 - share) * fitted) + (share * ((SkillRule.Centring(rank) * separate) + common));
    }
}
