using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Fits one newcomer to a finished model, as a half sweep over a block of one.</summary>
/// <param name="Model">The model, which stays as it is.</param>
/// <param name="Beliefs">What its solver learned.</param>
/// <param name="IsUser">Whether the newcomer is a user, or else an item.</param>
/// <param name="Cells">The newcomer's cells, as one group that refers to the model's other side.</param>
internal sealed record FoldIn(UnitMfModelParameters Model, Beliefs Beliefs, bool IsUser, CellGroups Cells)
    : IVectorized<FactorTable>
{
    /// <summary>With all else fixed the problem is convex, and this many steps solve it.</summary>
    private const int Steps = 25;

    /// <summary>Returns the newcomer's row.</summary>
    public FactorTable Run<T>()
        where T : unmanaged, ILanes<T> => (Model, IsUser) switch
        {
            (EmfModelParameters, true) => Fit<T, SkillRule, NeedRule>(EmfForm.Users, EmfForm.Items),
            (EmfModelParameters, false) => Fit<T, NeedRule, SkillRule>(EmfForm.Items, EmfForm.Users),
            (_, true) => Fit<T, ProbitRule, ProbitRule>(SmfForm.Users, SmfForm.Items),
            (_, false) => Fit<T, ProbitRule, ProbitRule>(SmfForm.Items, SmfForm.Users),
        };

    private FactorTable Fit<T, TRule, TOtherRule>(IPaperForm ownForm, IPaperForm otherForm)
        where T : unmanaged, ILanes<T>
        where TRule : ISideRule
        where TOtherRule : ISideRule
    {
        (Population ownPopulation, ModelSide ownSide, Population otherPopulation, ModelSide otherSide) = IsUser
            ? (Beliefs.Users, Model.State.Users, Beliefs.Items, Model.State.Items)
            : (Beliefs.Items, Model.State.Items, Beliefs.Users, Model.State.Users);

        // Only the members that the newcomer meets are restored, one for each cell.
        CellGroups cells = Cells with { Others = [.. Enumerable.Range(0, Cells.CellCount)] };
        Side own = WarmStart.Restore<TRule>(
            cells, new Covariates[1], ownPopulation, ownSide.Table, ownForm, [IdMap.Unknown]);
        Side other = WarmStart.Restore<TOtherRule>(
            cells.Transpose(cells.CellCount), [], otherPopulation, otherSide.Table, otherForm, Cells.Others);

        var terms = SweepTerms.Create<TOtherRule>(own, other, Beliefs.Noise);
        var updater = new BlockUpdater<T, TRule>(own.Rank);
        for (int step = 0; step < Steps; step++)
        {
            updater.Update(terms, first: 0, end: 1);
        }

        return ownForm.ToTable(own, Model.Rank);
    }
}
