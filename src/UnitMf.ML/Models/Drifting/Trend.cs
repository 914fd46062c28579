using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML;

/// <summary>Where a user or an item stands now, beside where it has stood on average.</summary>
public sealed class Trend
{
    internal Trend(UnitMfModelParameters model, Dating dating, int index, bool isUser)
    {
        DateTime last = (isUser ? dating.OfUsers : dating.OfItems)[index];
        LastActive = last == default ? null : last;
        Score = LongRunScore = isUser ? model.PureScore(index, IdMap.Unknown) : model.PureScore(IdMap.Unknown, index);
        if (model.State.Drift is not { } drift)
        {
            return;
        }

        // Outcomes tell the sum of both shifts far better than either, and an id that rises with all others does rise.
        // But it takes no part in what has happened since it left, so the overall shift fades over its absence too.
        long period = dating.PeriodFor(default);
        long absence = dating.Periods.NumberOf(dating.Latest) - dating.Periods.NumberOf(last);
        Shift<OneLane> own = drift.ShiftOf(index, isUser, period);
        double shift = (own + drift.Overall.ShiftAt(period + absence, drift.Law, drift.Law.Overall)).Mean.Sum();
        double lasting = (own.Variance - (isUser ? drift.Law.User : drift.Law.Item).Shock).Sum();
        double from = Baseline.LogOddsOf(LongRunScore, model);
        Score = (float)Math.Clamp(LongRunScore + Logistic.Of(from + shift) - Logistic.Of(from), 0, 1);
        Direction = shift * shift <= lasting ? TrendDirection.Steady
            : shift > 0 ? TrendDirection.Rising
            : TrendDirection.Falling;
    }

    /// <summary>The date of its latest outcome; null if the model knows it by its attributes alone.</summary>
    public DateTime? LastActive { get; }

    /// <summary>Its mean pure score with all ids of the other side, from all its outcomes whatever their age.</summary>
    public float LongRunScore { get; }

    /// <summary>That score, moved by as far as the id has drifted at the forecast date, seasons aside.</summary>
    public float Score { get; }

    /// <summary>Whether that move is larger than its own uncertainty, and which way it goes.</summary>
    public TrendDirection Direction { get; }

    /// <summary>The trend in a few words of English, for people to read. The wording may change.</summary>
    public override string ToString()
    {
        int decimals = Digits.DecimalsFor(LongRunScore, least: 3);
        string scores = Direction == TrendDirection.Steady
            ? "steady"
            : $"{(Direction == TrendDirection.Rising ? "rising" : "falling")} " +
                $"(from {Digits.WriteFixed(LongRunScore, decimals)} to {Digits.WriteFixed(Score, decimals)})";
        return LastActive is { } last ? $"{scores}, last active {DateIds.Name(last)}" : scores;
    }
}

/// <summary>Which way a <see cref="Trend"/> goes.</summary>
public enum TrendDirection
{
    /// <summary>No change stands out from the noise.</summary>
    Steady,

    /// <summary>Its rates are above their own long-run level.</summary>
    Rising,

    /// <summary>Its rates are below their own long-run level.</summary>
    Falling,
}
