using UnitMf.ML.Numerics;

namespace UnitMf.ML.Tests.Numerics;

public class PackedIntegersTests
{
    [Fact]
    public void Values_lie_from_the_low_bits_up_before_a_spare_word() =>
        Assert.Equal([0x8765_4321u, 0xF9, 0], PackedIntegers.Pack([1, 2, 3, 4, 5, 6, 7, 8, 9, 15], bound: 16).Words);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 2)]
    [InlineData(256, 8)]
    [InlineData(257, 9)]
    [InlineData(1000, 10)]
    [InlineData(int.MaxValue, 31)]
    public void Any_number_of_values_come_back_from_the_fewest_bits(int bound, int bits)
    {
        var random = new Random(1);
        for (int count = 0; count < 70; count++)
        {
            int[] values = random.GetItems([0, bound - 1, random.Next(bound), random.Next(bound)], count);

            var packed = new PackedIntegers(PackedIntegers.Pack(values, bound).Words, bound);

            Assert.Equal(values, Enumerable.Range(0, count).Select(index => packed[index]));
            Assert.Equal((int)Math.Ceiling(count * bits / 32.0) + 1, packed.Words.Length);
        }
    }
}
