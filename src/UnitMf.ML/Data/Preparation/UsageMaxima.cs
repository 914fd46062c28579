namespace UnitMf.ML.Data;

/// <summary>Each user's largest total, of which their counts become shares.</summary>
/// <param name="earlier">Gives a user's largest total in training, which then holds for later logs too.</param>
internal sealed class UsageMaxima(Func<string, double?>? earlier = null)
{
    private readonly Dictionary<string, double> _settled = [];

    /// <summary>How many totals were above a maximum from training.</summary>
    public long ExceededCount { get; private set; }

    public double? Of(string user) => _settled.TryGetValue(user, out double maximum) ? maximum : null;

    /// <summary>Returns the user's maximum, given their largest total in this log.</summary>
    public double Settle(string user, double largest) => _settled[user] = earlier?.Invoke(user) ?? largest;

    public double ShareOf(double total, double maximum)
    {
        ExceededCount += total > maximum ? 1 : 0;
        return total > 0 ? Math.Min(1, total / maximum) : 0;
    }
}
