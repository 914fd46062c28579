using UnitMf.ML.Numerics;
using UnitMf.ML.Numerics.Simd;

namespace UnitMf.ML.Solvers.Variational;

/// <summary>Fits EMF by variational Bayes, as docs/variational-solver.md describes.</summary>
internal sealed record EmfSolver(SparseMatrix Matrix, VariationalSettings Settings, SolverContext Context, WarmStart? Earlier = null)
    : IVectorized<Solution>
{
    public Solution Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var schedule = new Schedule(Settings, Matrix.CellCount, Context);
        Posterior<T, SkillRule, NeedRule> posterior =
            Earlier?.Resume<T, SkillRule, NeedRule>(Matrix, EmfForm.Users, EmfForm.Items, Context) ?? StartFromPilot<T>(schedule);
        EmfFit<T>.Run(posterior, schedule);

        int rank = Settings.Rank ?? posterior.Users.Rank;
        return new Solution(
            EmfForm.Users.ToTable(posterior.Users, rank), EmfForm.Items.ToTable(posterior.Items, rank), schedule.History)
        {
            Beliefs = posterior.ToBeliefs(),
        };
    }

    private Posterior<T, SkillRule, NeedRule> StartFromPilot<T>(Schedule schedule)
        where T : unmanaged, ILanes<T>
    {
        SolverContext silent = Context with { OnIteration = null };
        var pilot = SmfFit<T>.Start(Matrix, Settings.Rank, silent);
        var rough = new VariationalSettings(Tolerance: Knob.PTol * new Schedule(new(), Matrix.CellCount, silent).Tolerance, MaxSweeps: Settings.MaxSweeps);
        pilot.Run(new Schedule(rough, Matrix.CellCount, silent), Settings.Rank, Knob.Start);

        // A simplex needs more corners than the space that it encloses has dimensions.
        int needed = (int)Math.Ceiling(Knob.EK * pilot.Posterior.Users.Rank) + 1;
        _ = schedule;
        return EmfFit<T>.Start(pilot.Posterior, Math.Min(needed, Settings.Rank ?? needed), Context);
    }
}
