namespace UnitMf.ML.Tests.Variational;

/// <summary>Why some tests are skipped: each states what should hold, and the solver does not meet it yet.</summary>
internal static class KnownFaults
{
    public const string ExactAgreement = "EMF with a given, high Rank throws where all users agree exactly.";
    public const string FixedRank = "A warm start does not add factors to a model that had dropped some.";
    public const string LateStop = "A warm start runs for more sweeps than a cold fit before it stops.";
    public const string SlowStart = "At half the sweeps, a warm start is just over 0.5% behind a cold fit.";
    public const string Drift = "SMF without trials overfits this set by over 1% after 200 sweeps.";
}
