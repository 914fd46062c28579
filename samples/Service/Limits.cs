namespace UnitMf.ML.Service;

/// <summary>What bounds the work of one request.</summary>
internal static class Limits
{
    public const int BodyBytes = 1 << 20;

    public const int Pairs = 1000;

    public const int Count = 1000;
}
