using System.Collections.Frozen;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>One checked outcome. Ids that the model lacks have the indices after its own.</summary>
internal readonly record struct Outcome(int User, int Item, float Value, float Trials);

/// <summary>The ids that an update adds to one side, in the order of their indices.</summary>
/// <param name="Ids">The ids.</param>
/// <param name="Attributes">Their attributes, if a table was given. An id without outcomes has some.</param>
internal sealed record NewIds(IReadOnlyList<string> Ids, MemberAttributes? Attributes)
{
    /// <summary>
    /// Ids that the model has from their attributes alone, and that a fold-in gives their first cells.
    /// </summary>
    public IReadOnlySet<int> Starters { get; init; } = FrozenSet<int>.Empty;
}

/// <summary>All that one update takes in.</summary>
/// <param name="Outcomes">The outcomes, in order of user and then of item.</param>
/// <param name="Users">The users that the model lacks.</param>
/// <param name="Items">The items that it lacks.</param>
internal sealed record OutcomeBatch(Outcome[] Outcomes, NewIds Users, NewIds Items)
{
    /// <summary>Whether only the new ids move, as in a fold-in.</summary>
    public bool HoldsKnown { get; init; }

    /// <summary>Whether it says something of an id which pairs it has tried.</summary>
    public bool UsePatterns { get; init; } = true;

    /// <summary>The outcomes once more with their dates, if they are for a model that has dates.</summary>
    public DatedCell[] Dated { get; init; } = [];

    /// <summary>Puts outcomes in order.</summary>
    public static OutcomeBatch Of(IEnumerable<Outcome> outcomes, NewIds users, NewIds items)
    {
        Outcome[] ordered = [.. outcomes];
        Array.Sort(Array.ConvertAll(ordered, outcome => ((long)outcome.User << 32) + outcome.Item), ordered);
        return new(ordered, users, items);
    }
}

/// <summary>One pair's outcomes in a batch: their number, and their summed values, successes and trials.</summary>
internal readonly record struct PairTotals(int Count, double Values, double Successes, double Trials)
{
    /// <summary>Adds up the first pair among some outcomes that are in order.</summary>
    public static PairTotals OfFirst(ReadOnlySpan<Outcome> outcomes)
    {
        (int count, double values, double successes, double trials) = (0, 0, 0, 0);
        for (; count < outcomes.Length; count++)
        {
            Outcome next = outcomes[count];
            if ((next.User, next.Item) != (outcomes[0].User, outcomes[0].Item))
            {
                break;
            }

            (values, trials) = (values + next.Value, trials + next.Trials);
            successes += TriedPair.SuccessesOf(next.Value, next.Trials);
        }

        return new(count, values, successes, trials);
    }
}
