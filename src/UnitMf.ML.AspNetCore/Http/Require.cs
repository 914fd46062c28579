using System.Diagnostics.CodeAnalysis;
using Microsoft.AspNetCore.Http;

namespace UnitMf.ML.AspNetCore;

/// <summary>Turns a request away with status 400 and the cause.</summary>
internal static class Require
{
    /// <summary>The message of a range attribute on a count.</summary>
    public const string CountOutOfRange = "'count' is out of range. Ask for {1} to {2}.";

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

    /// <summary>The id that a list is for: a user, to list items, or an item, to list users.</summary>
    public static (string Id, bool IsUser) UserOrItem(string? user, string? item) => (user, item) switch
    {
        ({ Length: > 0 }, null) => (user, true),
        (null, { Length: > 0 }) => (item, false),
        _ => throw new BadHttpRequestException("Give either 'user', to get items, or 'item', to get users."),
    };
}
