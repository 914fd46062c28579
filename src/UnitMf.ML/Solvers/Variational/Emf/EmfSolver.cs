using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.EmfStartConstants;

namespace UnitMf.ML.Solvers;

/// <summary>Fits EMF by variational Bayes, as docs/variational-solver.md describes.</summary>
internal static class EmfSolver
{
    public static Solution Solve(
        PartitionedMatrix matrix, VariationalSettings settings, WarmStart? earlier, SolverContext context)
    {
        var schedule = Schedule.Create(settings, matrix.Summary, warm: earlier is not null, context);
        Posterior posterior = context.Checkpoints?.Latest is { Search: null } saved
            ? saved.Resume(matrix, schedule, context)
            : earlier?.Resume(matrix, SideKind.Emf, context)
                ?? Start(FitPilot(matrix, settings, schedule, context), settings.MostRank, context);

        // The needs keep their broad prior: a learned one shrinks them to the middle, where skills hit their bounds.
        while (!schedule.Done)
        {
            schedule.Record(posterior.Sweep((side, fitted) =>
                side == posterior.Users ? Regularise(fitted, side.ShareOfSphere) : side.Prior.Covariance));
            Checkpoint.Offer(posterior, schedule, search: null, context.Checkpoints);
        }

        return posterior.ToSolution(settings, schedule.History, EmfFamily.Instance);
    }

    /// <summary>
    /// A rough SMF fit. Under its constraints EMF moves slowly and has poor local optima; SMF does not.
    /// </summary>
    private static Posterior FitPilot(
        PartitionedMatrix matrix, VariationalSettings settings, Schedule schedule, SolverContext context)
    {
        // The pilot may take half the sweeps, and they count; a fit of a single sweep gets the pilot's one for free.
        int budget = schedule.SweepsLeft / 2;
        double tolerance = PilotLooseness * Schedule.DefaultTolerance(matrix.Summary.CellCount);
        var own = new Schedule(matrix.Summary, Math.Max(1, budget), tolerance, CountSweep);
        Posterior pilot = context.Checkpoints?.Latest?.Resume(matrix, own, context)
            ?? SmfStart.Create(matrix, settings.Rank, own, context);
        schedule.Resume(own.State);
        new SmfSolver(pilot, settings, context).Run(own, warm: false);
        schedule.Unsettle();
        return pilot;

        void CountSweep(int _, double loss)
        {
            if (budget > 0)
            {
                schedule.Record(loss);
            }
        }
    }

    /// <summary>Makes each skill the pilot's scores for one anchor item, and gives the items equal needs.</summary>
    private static Posterior Start(Posterior pilot, int mostSkills, SolverContext context)
    {
        int rank = Math.Min((int)Math.Ceiling(SkillsPerFactor * pilot.Rank) + 1, mostSkills);
        double error = pilot.MeanOf(Total.SquaredError);
        Matrix<double> identity = Symmetric.Identity(rank);
        Vector<double> equal = CreateVector.Dense(rank, 1.0 / rank);
        var anchors = Anchors.Choose(pilot, rank, context.Width);
        var posterior = new Posterior(
            pilot.Matrix,
            new(SideKind.Emf.Users, new Prior(equal, identity, pilot.Users.Prior.Groups)),
            new(SideKind.Emf.Items, new Prior(equal, identity * (NeedVariance / rank), pilot.Items.Prior.Groups)),
            NoiseModel.Start(error, pilot.Matrix.Summary),
            context);
        posterior.Change(posterior.Items, new EqualParameters([.. equal.Select(need => (float)need)]));
        posterior.Change(posterior.Users, anchors);
        Matrix<double> covariance = posterior.Regress(posterior.Users) + (identity * error);
        posterior.Users.Prior = posterior.Users.Prior with { Covariance = covariance };
        return posterior;
    }

    /// <summary>Shrinks the skills' covariance toward one in which all skills are alike.</summary>
    private static Matrix<double> Regularise(Matrix<double> fitted, double share)
    {
        int rank = fitted.RowCount;
        double common = fitted.ColumnSums().Sum() / (rank * rank);
        double separate = (fitted.Trace() - (rank * common)) / Math.Max(1, rank - 1);
        return ((1 - share) * fitted) + (share * ((SkillRule.Centring(rank) * separate) + common));
    }
}
