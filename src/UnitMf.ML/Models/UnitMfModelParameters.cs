using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>A fitted model of any method. It never changes, so any number of threads may share it.</summary>
/// <remarks>
/// Ids are the ones that the model was trained with, as text: integers in decimal, and keys as the values that they
/// stand for. A key that carries no value, as from <c>Hash</c>, goes by its number from 0.
/// </remarks>
public abstract partial class UnitMfModelParameters
{
    private readonly ColdScores _forUnknownUser;
    private readonly ColdScores _forUnknownItem;

    private protected UnitMfModelParameters(ModelState state)
    {
        State = state;
        _forUnknownUser = new(state.Items.Count, state.Users.TrainedCount, (item, user) => ScoreKnown(user, item));
        _forUnknownItem = new(state.Users.Count, state.Items.TrainedCount, ScoreKnown);
    }

    /// <summary>The method's short name, such as <c>SMF</c>.</summary>
    public abstract string Method { get; }

    /// <summary>The users that the model knows: first those with training cells, and then any others.</summary>
    public IReadOnlyList<string> Users => State.Users.Ids;

    /// <summary>The items that the model knows: first those with training cells, and then any others.</summary>
    public IReadOnlyList<string> Items => State.Items.Ids;

    /// <summary>The number of factors for each user and item (K in the paper).</summary>
    public int Rank => State.Users.Table.Rank;

    /// <summary>The mean training value, which is the score when neither id is known.</summary>
    public float OverallRate => State.OverallRate;

    /// <summary>The solver's loss after each iteration.</summary>
    public IReadOnlyList<double> LossPerIteration => State.History.Losses.AsReadOnly();

    /// <summary>Whether training met its stopping rule, rather than its limit on iterations.</summary>
    public bool Converged => State.History.Converged;

    /// <summary>
    /// Where the scores deserve less trust: across separate groups, for ids with very few cells, and after a fit that
    /// did not converge. Only SMF and EMF from the default solver look for the first and the last.
    /// </summary>
    public IReadOnlyList<UnitMfCaution> Cautions => field ??= [.. Models.Cautions.Of(this)];

    /// <summary>Named texts that are saved with the model, and kept by updates. <c>WithNote</c> sets them.</summary>
    public IReadOnlyDictionary<string, string> Notes =>
        field ??= new OrderedDictionary<string, string>(State.Notes).AsReadOnly<string, string>();

    internal ModelState State { get; }

    /// <summary>What sets SMF or EMF apart from the other; null for a baseline.</summary>
    internal virtual IModelFamily? Family => null;

    /// <summary>Whether a known pair's pure score is <see cref="Link"/> of its <see cref="Affinity"/>.</summary>
    internal virtual bool RanksByAffinity => true;

    /// <summary>Scores one pair, exactly as the transformer does.</summary>
    /// <param name="user">The user's id. An unknown user gets the item's mean score over the known users.</param>
    /// <param name="item">The item's id. An unknown item gets the user's mean score over the known items.</param>
    /// <returns>The expected value of the cell, at any <see cref="ForecastDate"/>; never NaN.</returns>
    public float Predict(string user, string item)
    {
        (int row, int column) = Locate(user, item);
        return Score(row, column);
    }

    /// <summary>A model of the same method with another state.</summary>
    internal UnitMfModelParameters With(ModelState state) => ModelKinds.Create(Method, state)!;

    /// <summary>Scores a pair by index; either may be <see cref="IdMap.Unknown"/>.</summary>
    internal float Score(int user, int item) => Score(user, item, date: default);

    /// <summary>The same for a date, where the default stands for <see cref="ForecastDate"/>.</summary>
    internal float Score(int user, int item, DateTime date) =>
        State.Drift is null ? LongRunScore(user, item) : ForecastAt(user, item, date).Score;

    /// <summary>The score that the factors and the pair's record give, whatever has drifted.</summary>
    internal float LongRunScore(int user, int item) =>
        FindRecord(user, item) is { } pair ? (float)ForecastFrom(user, pair).Mean : PureScore(user, item);

    /// <summary>The score that the factors give, whatever the pair's record.</summary>
    internal float PureScore(int user, int item) => (user, item) switch
    {
        (IdMap.Unknown, IdMap.Unknown) => OverallRate,
        (IdMap.Unknown, _) => _forUnknownUser[item],
        (_, IdMap.Unknown) => _forUnknownItem[user],
        _ => ScoreKnown(user, item),
    };

    /// <summary>The inner product of a known pair's factors, plus both biases.</summary>
    internal double Affinity(int user, int item)
    {
        ParameterTable users = State.Users.Table, items = State.Items.Table;
        return PortableDot.Of(users[user], items[item]) + users.BiasOf(user) + items.BiasOf(item);
    }

    /// <summary>Turns an affinity into a score. It never decreases.</summary>
    internal abstract float Link(double affinity);

    private protected virtual float ScoreKnown(int user, int item) => Link(Affinity(user, item));

    private protected int IndexOfUser(string user) => IndexOf(State.Users, user, nameof(user), nameof(Users));

    private protected int IndexOfItem(string item) => IndexOf(State.Items, item, nameof(item), nameof(Items));

    private protected float[] CopyUserFactors(string user) => State.Users.Table[IndexOfUser(user)].ToArray();

    private protected float[] CopyItemFactors(string item) => State.Items.Table[IndexOfItem(item)].ToArray();

    private (int User, int Item) Locate(string user, string item)
    {
        ArgumentNullException.ThrowIfNull(user);
        ArgumentNullException.ThrowIfNull(item);
        return (State.Users.Ids.IndexOf(user), State.Items.Ids.IndexOf(item));
    }

    private static int IndexOf(ModelSide side, string id, string role, string list)
    {
        ArgumentNullException.ThrowIfNull(id, role);
        int index = side.Ids.IndexOf(id);
        return index != IdMap.Unknown
            ? index
            : throw new ArgumentException($"The model has no {role} '{id}'. Pass one of the ids in {list}.", role);
    }
}
