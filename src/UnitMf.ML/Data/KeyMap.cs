using UnitMf.ML.Models;

namespace UnitMf.ML.Data;

/// <summary>
/// The index that each key of an ML.NET key column has in a model. Keys are stored as runs in which key and index rise
/// together, so the usual output of <c>MapValueToKey</c> takes one entry, and hashes take one each.
/// </summary>
/// <param name="KeyCount">The size of the column's key type.</param>
/// <param name="Runs">The runs, in order of key.</param>
internal sealed record KeyMap(ulong KeyCount, KeyMap.Run[] Runs)
{
    /// <summary>Maps each key to its place in the list; a key of 0 leaves its place without one.</summary>
    public static KeyMap From(ulong keyCount, ReadOnlySpan<ulong> keys)
    {
        var runs = new List<Run>();
        for (int first = 0, length; first < keys.Length; first += length)
        {
            length = 1;
            if (keys[first] != 0)
            {
                while (first + length < keys.Length && keys[first + length] == keys[first] + (ulong)length)
                {
                    length++;
                }

                runs.Add(new Run(keys[first], first, length));
            }
        }

        runs.Sort((left, right) => left.FirstKey.CompareTo(right.FirstKey));
        return new KeyMap(keyCount, [.. runs]);
    }

    public int IndexOf(ulong key)
    {
        int run = Runs.AsSpan().BinarySearch(new Probe(key));
        return run < 0 ? IdMap.Unknown : Runs[run].FirstIndex + (int)(key - Runs[run].FirstKey);
    }

    internal readonly record struct Run(ulong FirstKey, int FirstIndex, int Length);

    private readonly struct Probe(ulong key) : IComparable<Run>
    {
        public int CompareTo(Run run) => key < run.FirstKey ? -1 : key - run.FirstKey < (ulong)run.Length ? 0 : 1;
    }
}
