using System.Globalization;

namespace UnitMf.ML.Models;

/// <summary>Puts into words what a model cannot know.</summary>
internal static class Cautions
{
    /// <summary>With no more cells than this, an id hardly shows its level, and nothing of its taste.</summary>
    private const int FewCells = 2;

    /// <summary>A message names at most this many ids of a list, and twice as many groups.</summary>
    private const int MostNamed = 3;

    public static IEnumerable<UnitMfCaution> Of(UnitMfModelParameters model)
    {
        ModelState state = model.State;
        if (state.Beliefs?.Groups is { } groups)
        {
            yield return new(CautionKind.SeparateGroups, Describe(groups, state));
        }

        // An id that has met all of the other side has all the cells that it could have.
        string[] few =
        [
            .. WithFewCells(state.Users, state.Tried.OfUsers, Math.Min(FewCells, state.Items.Count - 1), "user"),
            .. WithFewCells(state.Items, state.Tried.OfItems, Math.Min(FewCells, state.Users.Count - 1), "item"),
        ];
        if (few is not [])
        {
            yield return new(
                CautionKind.FewCells,
                $"Too little to go on, at {FewCells} cells or fewer: {string.Join(", and ", few)}. " +
                "Their scores rest mostly on the others, until they have more cells.");
        }

        // The other solvers run for a set number of iterations, or until held-out cells say to stop.
        if (state.Beliefs is not null && !model.Converged)
        {
            yield return new(
                CautionKind.NotConverged,
                $"{model.Method} did not converge in {Count(model.LossPerIteration.Count, "iteration")}, so its " +
                "scores and intervals may be off. Allow more iterations, or set a lower rank.");
        }
    }

    private static string Describe(Grouping groups, ModelState state)
    {
        string[] named =
        [
            .. from number in Enumerable.Range(0, Math.Min(groups.Count, 2 * MostNamed))
               select $"{Name(state.Users, Members(groups.Users, number), "user")} with " +
                   Name(state.Items, Members(groups.Items, number), "item"),
        ];
        string more = groups.Count > named.Length ? $"; and {groups.Count - named.Length} more" : "";
        return $"The data falls into {groups.Count} separate groups that share " +
            $"{(groups.SharedCells == 0 ? "no cell" : $"only {Count(groups.SharedCells, "cell")}")}: " +
            $"{string.Join("; ", named)}{more}. Scores across groups are little better than biases, with wide " +
            "intervals, and cross-validation hardly measures them. Try some pairs across groups, and train again.";

        static int[] Members(byte[] groups, int number) =>
            [.. Enumerable.Range(0, groups.Length).Where(member => groups[member] == number)];
    }

    private static string[] WithFewCells(ModelSide side, CellCounts cells, int most, string role) =>
        Enumerable.Range(0, side.Count).Where(id => cells[id] > 0 && cells[id] <= most).ToArray() is [_, ..] few
            ? [Name(side, few, role)]
            : [];

    private static string Name(ModelSide side, int[] ids, string role) =>
        $"{Count(ids.Length, role)} ({string.Join(", ", ids.Take(MostNamed).Select(id => $"'{side.Ids[id]}'"))}" +
        $"{(ids.Length > MostNamed ? ", …" : "")})";

    private static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
