using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

public abstract partial class UnitMfModelParameters
{
    // Built on first use. Threads that race here build equal objects, and one is kept.
    private Recommender ItemRecommender => field ??= new(new RankedSide(this, ranksUsers: false), VectorWidths.Best);

    private Recommender UserRecommender => field ??= new(new RankedSide(this, ranksUsers: true), VectorWidths.Best);

    private Similarity UserSimilarity => field ??= new(State.Users, State.Items);

    private Similarity ItemSimilarity => field ??= new(State.Items, State.Users);

    /// <summary>Finds the items with the highest scores for a user.</summary>
    /// <param name="user">The user's id. An unknown user gets the items that do best with the known users.</param>
    /// <param name="count">How many to return. Fewer come back only if fewer are eligible.</param>
    /// <param name="options">Candidates, exclusions and what to rank by; null to rank all by score.</param>
    /// <returns>Ids with the scores that <see cref="Predict"/> gives, or what was ranked by, highest first.</returns>
    /// <remarks>
    /// Equal scores keep the order of <see cref="Items"/> or <see cref="Users"/>. Unknown candidates follow the known
    /// ones of equal score, in ordinal order.
    /// </remarks>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public IReadOnlyList<ScoredId> RecommendItems(string user, int count, RecommendationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(user);
        return ItemRecommender.Recommend(user, count, options);
    }

    /// <summary>Finds the users with the highest scores for an item: who should take this task?</summary>
    /// <param name="item">The item's id. An unknown item gets the users that do best on the known items.</param>
    /// <param name="count">How many to return. Fewer come back only if fewer are eligible.</param>
    /// <param name="options">Candidates, exclusions and what to rank by; null to rank all by score.</param>
    /// <inheritdoc cref="RecommendItems" path="/returns|/remarks|/exception"/>
    public IReadOnlyList<ScoredId> RecommendUsers(string item, int count, RecommendationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(item);
        return UserRecommender.Recommend(item, count, options);
    }

    /// <summary>Gives <see cref="RecommendItems"/> for each of <see cref="Users"/>, in that order.</summary>
    /// <param name="count">How many to return in each list. Fewer come back only if fewer are eligible.</param>
    /// <param name="options">Candidates, exclusions and what to rank by, for every list; null for none.</param>
    /// <returns>Each id with its list. They are worked out on all cores, a batch at a time, as they are read.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public IEnumerable<KeyValuePair<string, IReadOnlyList<ScoredId>>> RecommendItemsForAllUsers(
        int count, RecommendationOptions? options = null) => ItemRecommender.RecommendForAll(count, options);

    /// <summary>Gives <see cref="RecommendUsers"/> for each of <see cref="Items"/>, in that order.</summary>
    /// <inheritdoc cref="RecommendItemsForAllUsers" path="/param|/returns|/exception"/>
    public IEnumerable<KeyValuePair<string, IReadOnlyList<ScoredId>>> RecommendUsersForAllItems(
        int count, RecommendationOptions? options = null) => UserRecommender.RecommendForAll(count, options);

    /// <summary>Finds the plan of who works where that has the highest total score, exactly.</summary>
    /// <param name="places">How many users each item can take. An unknown item gets the fallback scores.</param>
    /// <param name="options">Who is available, and any other demands; null for each known user in one item.</param>
    /// <remarks>
    /// There may be more users than places, or fewer. Of plans with equal totals it gives one with the most placements.
    /// </remarks>
    /// <exception cref="ArgumentException">Some demands cannot be met; the message names them.</exception>
    /// <exception cref="NotSupportedException">The model lacks intervals or pairs that an option needs.</exception>
    public AssignmentPlan Assign(IReadOnlyDictionary<string, int> places, AssignmentOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(places);
        options ??= new AssignmentOptions();
        return new Planner(this, new Demands(this, places, options), options).Plan();
    }

    /// <summary>Finds the other users that the model rates most like this one, across all items.</summary>
    /// <param name="user">The user's id. An unknown user stands for the average user.</param>
    /// <param name="count">How many to return. Fewer come back only if the model has fewer.</param>
    /// <returns>
    /// Ids with their similarity, highest first, and equal ones in the model's order. It is 1 for two ids that the
    /// model cannot tell apart, 0.5 for two as far apart as a random pair, and tends to 0 beyond that.
    /// </returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public IReadOnlyList<ScoredId> FindSimilarUsers(string user, int count)
    {
        ArgumentNullException.ThrowIfNull(user);
        return UserSimilarity.Nearest(user, count);
    }

    /// <summary>Finds the other items that the model rates most like this one, across all users.</summary>
    /// <param name="item">The item's id. An unknown item stands for the average item.</param>
    /// <param name="count">How many to return. Fewer come back only if the model has fewer.</param>
    /// <inheritdoc cref="FindSimilarUsers" path="/returns|/exception"/>
    public IReadOnlyList<ScoredId> FindSimilarItems(string item, int count)
    {
        ArgumentNullException.ThrowIfNull(item);
        return ItemSimilarity.Nearest(item, count);
    }
}
