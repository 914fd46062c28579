using System.Diagnostics.CodeAnalysis;

namespace UnitMf.ML.Service;

/// <summary>Turns a request away with status 400 and the cause.</summary>
internal static class Require
{
    public static void That([DoesNotReturnIf(false)] bool condition, string cause)
    {
        if (!condition)
        {
            throw new BadHttpRequestException(cause);
        }
    }

    public static void AtMost(int limit, long count, string things) =>
        That(count <= limit, $"The request has {count} {things}. Split it into ones of at most {limit}.");

    public static void Ids(IEnumerable<string?>? ids, string field) =>
        That(ids?.Any(string.IsNullOrEmpty) is not true, $"'{field}' holds a null or empty id.");

    public static void Pairs(Pair?[]? pairs, string noun)
    {
        int bad = Array.FindIndex(pairs ?? [], pair => pair is not { User.Length: > 0, Item.Length: > 0 });
        That(bad < 0, $"{noun} {bad + 1} lacks an id. Give both 'user' and 'item'.");
    }

    /// <summary>Calls the library, whose refusals name their cause and cure already.</summary>
    public static T Accepted<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception refusal) when (refusal is ArgumentException or NotSupportedException)
        {
            throw new BadHttpRequestException(refusal.Message, refusal);
        }
    }
}
