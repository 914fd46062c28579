using System.Globalization;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>A score, and how much evidence stands behind it.</summary>
public class ScoreExplanation
{
    private readonly TriedPairs _tried;

    internal ScoreExplanation(UnitMfModelParameters model, string user, string item)
    {
        Score = model.Predict(user, item);
        (User, Item) = (user, item);
        (UserIndex, ItemIndex) = (model.State.Users.Ids.IndexOf(user), model.State.Items.Ids.IndexOf(item));
        (PureScore, Record) = (model.PureScore(UserIndex, ItemIndex), model.GetRecord(user, item));

        (LongRunScore, ForecastDate) = (model.LongRunScore(UserIndex, ItemIndex), model.ForecastDate);
        (UserTrend, ItemTrend) = (model.GetUserTrend(user), model.GetItemTrend(item));
        _tried = model.State.Tried;
        UserCellCount = IsUserKnown ? _tried.OfUsers[UserIndex] : 0;
        ItemCellCount = IsItemKnown ? _tried.OfItems[ItemIndex] : 0;
    }

    /// <summary>The user's id.</summary>
    public string User { get; }

    /// <summary>The item's id.</summary>
    public string Item { get; }

    /// <summary>The score, as <see cref="UnitMfModelParameters.Predict"/> gives it.</summary>
    public float Score { get; }

    /// <summary>The score that the factors give. Only a record or drift sets <see cref="Score"/> apart.</summary>
    public float PureScore { get; }

    /// <summary>The pair's own successes and trials; null if the model has no record of it.</summary>
    public PairRecord? Record { get; }

    /// <summary>How far the pair's record has moved its score from the pure score.</summary>
    public float RecordShift => LongRunScore - PureScore;

    /// <summary>How far drift has moved it on from there. Both shifts and the pure score sum to the score.</summary>
    public float DriftShift => Score - LongRunScore;

    /// <summary>The date that the score is for; null if the model has no dates.</summary>
    public DateTime? ForecastDate { get; }

    /// <summary>Whether the user is rising or falling; null if the model has no dates, or lacks the user.</summary>
    public Trend? UserTrend { get; }

    /// <summary>Whether the item is rising or falling, likewise.</summary>
    public Trend? ItemTrend { get; }

    /// <summary>Whether the model knows the user.</summary>
    public bool IsUserKnown => UserIndex != IdMap.Unknown;

    /// <summary>Whether the model knows the item.</summary>
    public bool IsItemKnown => ItemIndex != IdMap.Unknown;

    /// <summary>Whether an id is unknown, so that the score is an average and says nothing of that id.</summary>
    public bool IsFallback => !IsUserKnown || !IsItemKnown;

    /// <summary>Whether the user has no cell, so that the model knows them by their attributes alone.</summary>
    public bool UserRestsOnAttributes => IsUserKnown && UserCellCount == 0;

    /// <summary>Whether the item has no cell, so that the model knows it by its attributes alone.</summary>
    public bool ItemRestsOnAttributes => IsItemKnown && ItemCellCount == 0;

    /// <summary>The cells of this user that the model has learned from.</summary>
    public int UserCellCount { get; }

    /// <summary>The cells of this item that the model has learned from.</summary>
    public int ItemCellCount { get; }

    /// <summary>The cells of this very pair that the model has learned from; 0 if nobody has tried it.</summary>
    /// <exception cref="NotSupportedException">The model has left out its seen pairs.</exception>
    public int PairCellCount =>
        IsFallback ? 0 : _tried.Require(nameof(PairCellCount)).Find(UserIndex, ItemIndex).Cells;

    internal bool KnowsPair => IsFallback || _tried.HasPairs;

    private protected int UserIndex { get; }

    private protected int ItemIndex { get; }

    private float LongRunScore { get; }

    /// <summary>The explanation as a few lines of English, for people to read. The wording may change.</summary>
    public override string ToString() => string.Join(
        '\n',
        [
            $"{User} on {Item}: {LikeScore(Score)}",
            .. DescribeParts(), .. DescribeRecord(), .. DescribeTime(), DescribeEvidence(),
        ]);

    /// <summary>Writes a figure with as many decimals as the score needs.</summary>
    private protected string LikeScore(double figure) => Digits.WriteFixed(figure, Digits.DecimalsFor(Score, least: 3));

    private protected static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private protected virtual IEnumerable<string> DescribeParts() => [];

    private static string Cells(int count) => count == 1 ? "1 cell" : Invariant($"{count} cells");

    private static string Basis(int count) => count == 0 ? "the attributes" : Cells(count);

    private string[] DescribeRecord() =>
        Record is { } record ? [$"The pair's own record, {record}, {DescribeMove(PureScore, LongRunScore)}."] : [];

    private string[] DescribeTime() => ForecastDate is not { } date ? [] :
    [
        $"For {DateIds.Name(date)}, drift {DescribeMove(LongRunScore, Score)}.",
        .. UserTrend is null ? Array.Empty<string>() : [$"The user is {UserTrend}."],
        .. ItemTrend is null ? Array.Empty<string>() : [$"The item is {ItemTrend}."],
    ];

    private string DescribeMove(float from, float to) => LikeScore(from) == LikeScore(to)
        ? "leaves the score as it is"
        : $"{(to > from ? "raises" : "lowers")} the score by {LikeScore(Math.Abs(to - from))}, from {LikeScore(from)}";

    private string DescribeEvidence() => (IsUserKnown, IsItemKnown) switch
    {
        (true, true) when !KnowsPair => $"Rests on {Basis(UserCellCount)} of the user and {Basis(ItemCellCount)} " +
            "of the item. The model has left out its seen pairs, so this pair may be among them.",
        (true, true) => $"Rests on {Basis(UserCellCount)} of the user, {Basis(ItemCellCount)} of the item " +
            $"and {Cells(PairCellCount)} of this pair.",
        (true, false) => $"The item is unknown: this is the user's mean score, which rests on {Basis(UserCellCount)}.",
        (false, true) => $"The user is unknown: this is the item's mean score, which rests on {Basis(ItemCellCount)}.",
        (false, false) => "The user and the item are unknown: this is the overall rate.",
    };
}
