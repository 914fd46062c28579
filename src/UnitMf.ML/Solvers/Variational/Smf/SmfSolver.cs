using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Fits SMF by variational Bayes, as docs/variational-solver.md describes.</summary>
internal sealed record SmfSolver(
    SparseMatrix Matrix, VariationalSettings Settings, SolverContext Context, WarmStart? Earlier = null)
    : IVectorized<Solution>
{
    public Solution Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var schedule = Schedule.Create(Settings, Matrix.CellCount, warm: Earlier is not null, Context);
        SmfFit<T> fit = Earlier is null
            ? SmfFit<T>.Start(Matrix, Settings.Rank, Context)
            : new(Earlier.Resume<T, ProbitRule, ProbitRule>(Matrix, SmfForm.Users, SmfForm.Items, Context), Context);
        fit.Run(schedule, Settings.Rank, warm: Earlier is not null);

        // Averaging Φ over an affinity's uncertainty is the same as widening σ.
        Posterior<T, ProbitRule, ProbitRule> posterior = fit.Posterior;
        double sigma = Math.Sqrt(1 + posterior.MeanOf(Total.AffinityVariance));
        int rank = Settings.Rank ?? posterior.Users.Rank;
        return new Solution(
            SmfForm.Users.ToTable(posterior.Users, rank),
            SmfForm.Items.ToTable(posterior.Items, rank),
            schedule.History,
            sigma)
        {
            Beliefs = posterior.ToBeliefs(),
        };
    }
}
