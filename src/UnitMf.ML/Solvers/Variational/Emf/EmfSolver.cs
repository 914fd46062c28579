using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Fits EMF by variational Bayes, as docs/variational-solver.md describes.</summary>
internal sealed record EmfSolver(
    SparseMatrix Matrix, VariationalSettings Settings, SolverContext Context, WarmStart? Earlier = null)
    : IVectorized<Solution>
{
    /// <summary>The pilot's tolerance, as a multiple of a full fit's.</summary>
    private const double PilotLooseness = 3;

    /// <summary>A simplex needs more corners than the space that it encloses has dimensions.</summary>
    private const double SkillsPerFactor = 1.25;

    public Solution Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var schedule = Schedule.Create(Settings, Matrix.CellCount, warm: Earlier is not null, Context);
        Posterior<T, SkillRule, NeedRule> posterior =
            Earlier?.Resume<T, SkillRule, NeedRule>(Matrix, EmfForm.Users, EmfForm.Items, Context)
            ?? StartFromPilot<T>(schedule);
        EmfFit<T>.Run(posterior, schedule);

        int rank = Settings.Rank ?? posterior.Users.Rank;
        return new Solution(
            EmfForm.Users.ToTable(posterior.Users, rank),
            EmfForm.Items.ToTable(posterior.Items, rank),
            schedule.History)
        {
            Beliefs = posterior.ToBeliefs(),
        };
    }

    private Posterior<T, SkillRule, NeedRule> StartFromPilot<T>(Schedule schedule)
        where T : unmanaged, ILanes<T>
    {
        // The pilot may take half the sweeps, and they count; a fit of a single sweep gets the pilot's one for free.
        int budget = schedule.SweepsLeft / 2;
        var pilot = SmfFit<T>.Start(Matrix, Settings.Rank, Context);
        double tolerance = PilotLooseness * Schedule.DefaultTolerance(Matrix.CellCount);
        pilot.Run(new Schedule(Math.Max(1, budget), tolerance, CountSweep), Settings.Rank, warm: false);
        schedule.Unsettle();

        int needed = (int)Math.Ceiling(SkillsPerFactor * pilot.Posterior.Users.Rank) + 1;
        return EmfFit<T>.Start(pilot.Posterior, Math.Min(needed, Settings.Rank ?? needed), Context);

        void CountSweep(int _, double loss)
        {
            if (budget > 0)
            {
                schedule.Record(loss);
            }
        }
    }
}
