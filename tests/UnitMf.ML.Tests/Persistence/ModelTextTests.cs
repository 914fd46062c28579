using System.Text;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Tests.Persistence;

public class ModelTextTests
{
    [Fact]
    public void Bytes_fill_characters_from_the_low_bits_up_and_the_last_counts_the_padding()
    {
        Assert.Equal("\u0000", Pack([]));
        Assert.Equal("\u00ff\u0007", Pack([0xFF]));
        Assert.Equal("\u4d34\u0001\u000e", Pack([0x34, 0xCD]));
    }

    [Fact]
    public void Bytes_of_every_length_come_back_even_through_UTF8()
    {
        var random = new Random(1);
        for (int length = 0; length < 100; length++)
        {
            byte[] bytes = random.GetItems<byte>([0, 0xD8, 0xDC, 0xFF, (byte)random.Next()], length);

            string stored = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(Pack(bytes)));

            Assert.Equal(bytes, ModelText.Unpack(stored));
        }
    }

    [Fact]
    public void Any_other_text_is_a_damaged_model()
    {
        var random = new Random(1);
        for (int length = 0; length < 200; length++)
        {
            string text = new(random.GetItems(['\0', '\u0007', '\ud800', '\uffff', (char)random.Next()], length));

            Assert.Contains(
                "damaged", Assert.Throws<InvalidDataException>(() => ModelText.Decode(text.AsMemory())).Message);
        }
    }

    private static string Pack(byte[] bytes) => ModelText.Pack(bytes.Length, target => bytes.CopyTo(target));
}
