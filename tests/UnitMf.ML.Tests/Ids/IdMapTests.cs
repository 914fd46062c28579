using UnitMf.ML.Models;

namespace UnitMf.ML.Tests.Ids;

public class IdMapTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5000)]
    public void It_finds_each_id_and_no_other(int count)
    {
        // As numbers in text, the ids are each other's prefixes, and two neighbours spell a third.
        string[] ids = [.. Enumerable.Range(1, count).Select(id => $"{id}")];

        var map = IdMap.From(ids);

        Assert.Equal(ids, map);
        Assert.Equal(Enumerable.Range(0, count), ids.Select(id => map.IndexOf(id)));
        Assert.All(Enumerable.Range(count + 1, 100), other => Assert.Equal(IdMap.Unknown, map.IndexOf($"{other}")));
        Assert.Equal(IdMap.Unknown, map.IndexOf(""));
    }

    [Fact]
    public void Appending_leaves_the_original_as_it_was()
    {
        var map = IdMap.From(["ana", "bo"]);

        IdMap longer = map.Append("cy");

        Assert.Equal(["ana", "bo", "cy"], longer);
        Assert.Equal((2, IdMap.Unknown), (longer.IndexOf("cy"), map.IndexOf("cy")));
    }
}
