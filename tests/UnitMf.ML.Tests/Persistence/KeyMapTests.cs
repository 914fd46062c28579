using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Tests.Persistence;

public class KeyMapTests
{
    [Fact]
    public void Keys_that_rise_with_their_index_take_one_run() => Assert.Equal(
        [new(FirstKey: 1, FirstIndex: 4, Length: 2), new(FirstKey: 5, FirstIndex: 0, Length: 3)],
        KeyMap.From(keyCount: 9, [5, 6, 7, 0, 1, 2]).Runs);

    [Theory]
    [InlineData(0UL)]
    [InlineData(ulong.MaxValue - 30)]
    public void It_finds_what_a_search_of_the_list_finds(ulong offset)
    {
        var random = new Random(1);
        ulong[] candidates = [.. Enumerable.Range(1, 30).Select(key => offset + (ulong)key)];
        for (int round = 0; round < 200; round++)
        {
            // Shuffling a part leaves both runs and single keys.
            ulong[] keys = [.. candidates.Select(key => random.Next(5) == 0 ? 0 : key)];
            random.Shuffle(keys.AsSpan(random.Next(keys.Length)));

            var map = KeyMap.From(ulong.MaxValue, keys);

            Assert.Equal(candidates.Select(key => Array.IndexOf(keys, key)), candidates.Select(map.IndexOf));
            Assert.Equal(IdMap.Unknown, map.IndexOf(0));
        }
    }
}
