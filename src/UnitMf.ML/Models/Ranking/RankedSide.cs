namespace UnitMf.ML.Models;

/// <summary>A model seen from one direction: items ranked for a user, or users for an item.</summary>
/// <param name="model">The model.</param>
/// <param name="ranksUsers">Whether users are ranked, so that the subject of a ranking is an item.</param>
internal sealed class RankedSide(UnitMfModelParameters model, bool ranksUsers)
{
    private readonly Lazy<FactorBlocks> _blocks =
        new(() => new FactorBlocks((ranksUsers ? model.State.Users : model.State.Items).Table));

    public ModelSide Ranked => ranksUsers ? model.State.Users : model.State.Items;

    public ModelSide Subjects => ranksUsers ? model.State.Items : model.State.Users;

    public FactorBlocks Blocks => _blocks.Value;

    public bool HasRecords => model.HasRecords;

    public bool RanksByAffinity => model.RanksByAffinity && model.State.Drift is null;

    /// <summary>Gets a test of whether a known ranked index has been inactive since a date, if one is given.</summary>
    public Predicate<int>? InactiveSince(DateTime? date) => date is { } since
        ? model.RequireDates(nameof(RecommendationOptions.ActiveSince)).InactiveSince(since, ranksUsers)
        : null;

    /// <summary>Gets what scores a subject's key with the ranked keys.</summary>
    public Func<int, Func<int, float>> ScorerFor(Criterion criterion) => criterion.ScorerOf(model, ranksUsers);

    public double Affinity(int subject, int index) =>
        ranksUsers ? model.Affinity(index, subject) : model.Affinity(subject, index);

    /// <summary>Whether a pair's record holds its score below what its affinity would give.</summary>
    public bool IsLowered(int subject, int index)
    {
        (int user, int item) = ranksUsers ? (index, subject) : (subject, index);
        return model.FindRecord(user, item)?.Rate < model.PureScore(user, item);
    }

    /// <summary>The ranked indices that have a record with a known subject, and the rates of those records.</summary>
    public IEnumerable<(int Index, float Rate)> RecordsOf(int subject)
    {
        TriedPairs tried = model.State.Tried;
        IEnumerable<(int Index, TriedPair Pair)> pairs = ranksUsers
            ? tried.UsersOf(subject).Select(user => (user, tried.Find(user, subject)))
            : tried.PairsOf(subject).Select(pair => (pair.Item, pair));
        return pairs.Where(each => each.Pair.HasRecord).Select(each => (each.Index, (float)each.Pair.Rate));
    }

    /// <summary>Gets a test of whether an index has been tried with a known subject.</summary>
    public Predicate<int> SeenWith(int subject)
    {
        // Cells are stored by user, so asking each user that contends beats listing the users of an item.
        TriedPairs tried = model.State.Tried.Require(nameof(RecommendationOptions.ExcludeSeen));
        return ranksUsers
            ? user => tried.Has(user, subject)
            : tried.PairsOf(subject).Select(pair => pair.Item).ToHashSet().Contains;
    }
}
