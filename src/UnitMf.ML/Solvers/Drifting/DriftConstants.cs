namespace UnitMf.ML.Solvers;

/// <summary>The constants of dated training. docs/time.md says on what data they were chosen.</summary>
internal static class DriftConstants
{
    /// <summary>The last share of a log's rows, on which laws are judged.</summary>
    public const double JudgedShare = 0.25;

    /// <summary>The model without dates is asked about those rows, and updated, in at most this many turns.</summary>
    public const int MostStages = 4;

    /// <summary>A law is learned from this share of a log, which keeps a dated fit within three undated ones.</summary>
    public const double SampledShare = 0.15;

    /// <summary>The bounds, roughly, on that sample's rows, and the fewest ids in it.</summary>
    public const int LeastRows = 12_000, MostRows = 200_000, LeastIds = 30;

    /// <summary>The times that the search for a law runs the filter.</summary>
    public const int SearchRounds = 6;

    /// <summary>What one row counts for against the prior: under 1, since the rows of a period err together.</summary>
    public const float RowWeight = 0.5f;

    /// <summary>The weight of the log likelihood beside the squared error.</summary>
    public const float LikelihoodWeight = 0.15f;

    /// <summary>
    /// Drift is kept if its gain in squared error is this many standard errors over the ids, or else as large as the
    /// squared errors of this many typical rows.
    /// </summary>
    public const double BroadGain = 1.5, LargeGain = 8;

    /// <summary>The default variances in log odds: of a slow or fast part, and of a common shock or a season.</summary>
    public const double OverallVariance = 0.02, IdVariance = 0.04, ShockVariance = 0.015;

    /// <summary>The variance of a user's or an item's shock, over that of its fast part.</summary>
    public const float ShockShare = 0.5f;

    /// <summary>The default half-lives: so many usual gaps, or such shares of the log if those are longer.</summary>
    public const double SlowSteps = 25, FastSteps = 2.5, SlowShare = 0.5, FastShare = 0.025;

    /// <summary>The default floor of the noise, as a share of a typical cell's dispersion.</summary>
    public const double FloorShare = 0.1;

    /// <summary>
    /// Values with this much luck are taken to be counts, whose luck is known to be near 1. What looks like luck in
    /// other values may nearly all be drift.
    /// </summary>
    public const double LeastLuckOfCounts = 0.7;

    /// <summary>The prior deviations of the logarithms of a law's variances and half-lives.</summary>
    public const float WideWidth = 1.5f, NarrowWidth = 0.7f, HalfLifeWidth = 1;

    /// <summary>Those of the logarithms of the luck of counts and of the trust, and of a first try's shift.</summary>
    public const float LuckWidth = 0.3f, TrustWidth = 0.15f, FirstTryWidth = 0.3f;

    /// <summary>A row is linearised at most this far from its forecast, in log odds.</summary>
    public const float LongestStep = 2;

    /// <summary>How often the overall level, the items and the users take turns at a period's surprises.</summary>
    public const int SharingRounds = 2;
}
