using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using UnitMf.ML.Data;
using UnitMf.ML.Persistence;
using UnitMf.ML.Tests.Contract;

namespace UnitMf.ML.Tests.Persistence;

/// <summary>A damaged or newer model gets a clear error, with no huge allocation and never a wrong score.</summary>
public class DamagedModelTests
{
    private const int ChecksumSize = 32;

    private static readonly Row[] s_cells = Planted.Cells(users: 6, items: 4, density: 0.8);

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Any_change_to_the_bytes_is_refused(string method)
    {
        byte[] good = Bytes(Fit(method));
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            byte[] damaged = Damage(good, random);

            string message = Assert.Throws<InvalidDataException>(() => ModelEnvelope.Decode(damaged)).Message;

            Assert.Matches("model is damaged.*Restore the file", message);
        }
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void With_the_checksum_made_to_match_it_is_refused_or_is_still_a_sound_model(string method)
    {
        byte[] good = Bytes(Fit(method));
        (float least, float most) =
            Method.Named(method).IsBounded ? (0, 1) : (float.NegativeInfinity, float.PositiveInfinity);
        var random = new Random(1);
        for (int round = 0; round < 1000; round++)
        {
            byte[] damaged = WithChecksum(Damage(good[..^ChecksumSize], random));
            long before = GC.GetAllocatedBytesForCurrentThread();

            BoundModel? bound = TryDecode(damaged);

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000);
            if (bound is { Model: var model })
            {
                var byKey = Enumerable.Range(0, 8).Select(key => bound.User.IndexOf((ulong)key, model.State.Users.Ids));
                float[] scores = [.. model.AllScores(), .. byKey.Select(user => model.Score(user, item: 0))];
                Assert.True(
                    scores.All(score => score >= least && score <= most),
                    $"Round {round} gives scores from {scores.Min()} to {scores.Max()}.");
                Assert.All(model.HasIntervals ? model.Users.Append("?") : [], user =>
                {
                    (float score, float lower, float upper) = model.PredictInterval(user, model.Items[0]);
                    Assert.True(lower >= 0 && lower <= score && score <= upper && upper <= 1, $"Round {round}");
                });
            }
        }
    }

    [Fact]
    public void Damaged_attributes_with_a_matching_checksum_are_refused_or_leave_the_scores_sound()
    {
        byte[] good = BytesOfFixture("attributes");
        var random = new Random(1);
        Assert.All(Enumerable.Range(0, 3000), _ =>
        {
            byte[] damaged = WithChecksum(Damage(good[..^ChecksumSize], random));
            long before = GC.GetAllocatedBytesForCurrentThread();

            BoundModel? bound = TryDecode(damaged);

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
            Assert.DoesNotContain(bound?.Model.AllScores() ?? [], score => score is not (>= 0 and <= 1));
        });
    }

    [Theory, InlineData("updated-smf"), InlineData("updated-emf"), InlineData("dated")]
    public void Damaged_records_covariances_and_drift_are_refused_or_leave_the_answers_sound(string name)
    {
        byte[] good = BytesOfFixture(name);
        var random = new Random(1);
        Assert.All(Enumerable.Range(0, 3000), _ =>
        {
            UnitMfModelParameters? model = TryDecode(WithChecksum(Damage(good[..^ChecksumSize], random)))?.Model;

            Assert.DoesNotContain(model?.AllScores() ?? [], score => score is not (>= 0 and <= 1));
            Assert.All(model?.Users ?? [], user => Assert.True(
                model!.PredictInterval(user, model.Items[0]) is (var score, >= 0 and var lower, <= 1 and var upper)
                && lower <= score && score <= upper));
        });
    }

    [Fact]
    public void A_section_from_a_newer_release_asks_for_an_upgrade_by_name() => AssertZipRefused(
        bytes => WithChecksum([.. bytes[..^(ChecksumSize + 1)], 5, .. "later"u8, 0]),
        "section 'later'.*Upgrade the UnitMf.ML package");

    [Theory]
    [InlineData(ModelEnvelope.Version + 1u)]
    [InlineData(uint.MaxValue)]
    public void A_zip_from_a_newer_release_asks_for_an_upgrade(uint version) => AssertZipRefused(
        bytes =>
        {
            BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(4), version);
            return WithChecksum(bytes[..^ChecksumSize]);
        },
        $"format version {version}, which is newer.*Upgrade the UnitMf.ML package");

    [Fact]
    public void A_zip_with_one_changed_bit_in_its_model_says_that_it_is_damaged() => AssertZipRefused(
        bytes => [.. bytes[..^1], (byte)(bytes[^1] ^ 1)], "damaged.*checksum");

    [Fact]
    public void A_zip_whose_model_is_no_longer_valid_text_is_refused_with_the_cure()
    {
        using var zip = new MemoryStream();
        zip.Write(Method.Named("Smf.Paper").Fitted.Save());
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream model = archive.Entries.MaxBy(entry => entry.Length)!.Open();
            model.Position = model.Length / 2;

            // UTF-8 never has this byte. Six of them overwrite at least one whole character of several bytes.
            model.Write([0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF]);
        }

        string message = Assert.Throws<InvalidDataException>(() => Views.Ml.Model.LoadUnitMfModel(zip)).Message;

        Assert.Matches("^The zip is damaged.*Copy or save the model again", message);
    }

    [Fact]
    public void A_zip_with_one_changed_byte_anywhere_fails_or_scores_as_before()
    {
        ITransformer fitted = Method.Named("Smf.Paper").Fitted;
        byte[] good = fitted.Save();
        float[] expected = fitted.Scores(Planted.Queries);
        var random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 60; round++)
        {
            byte[] zip = [.. good];
            zip[random.Next(zip.Length)] ^= (byte)(1 << random.Next(8));
            float[] scores = expected;

            refused += Record.Exception(() => scores = Views.Load(zip).Scores(Planted.Queries)) is null ? 0 : 1;

            Assert.Equal(expected, scores);
        }

        Assert.InRange(refused, 15, 60);
    }

    private static BoundModel Fit(string method, bool keys = true)
    {
        IDataView data = s_cells.AsView();
        data = keys ? Views.Ml.Transforms.Conversion.MapValueToKey("User").Fit(data).Transform(data) : data;
        ITransformer fitted = Method.Named(method).Fit(data, options => (options as FactorizationOptions)?.Rank = 2);
        return StockChain.Read(StockChain.Flatten(fitted.Reload()));
    }

    private static byte[] Bytes(BoundModel model) => ModelText.Unpack(ModelText.Encode(model));

    private static byte[] BytesOfFixture(string name)
    {
        string path = Path.Combine(Repository.Fixtures, $"format-{ModelEnvelope.Version}", $"{name}.zip");
        return Bytes(StockChain.Read(StockChain.Flatten(Views.Load(File.ReadAllBytes(path)))));
    }

    private static byte[] WithChecksum(byte[] bytes) => [.. bytes, .. SHA256.HashData(bytes)];

    private static BoundModel? TryDecode(byte[] bytes)
    {
        try
        {
            return ModelEnvelope.Decode(bytes);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        int place = random.Next(bytes.Length);
        byte[] head = bytes[..place], tail = bytes[(place + 1)..], largestCount = [0xFF, 0xFF, 0xFF, 0xFF, 0x07];
        return random.Next(6) switch
        {
            0 => head,
            1 => [.. head, .. tail],
            2 => [.. head, (byte)random.Next(), bytes[place], .. tail],
            3 => [.. head, .. largestCount, .. tail],
            4 => [.. head, (byte)(bytes[place] ^ (1 << random.Next(8))), .. tail],
            _ => [.. head, (byte)(bytes[place] + random.Next(1, 256)), .. tail],
        };
    }

    /// <summary>Saves the changed bytes in a real zip, and expects every way of using it to fail.</summary>
    private static void AssertZipRefused(Func<byte[], byte[]> change, string message)
    {
        BoundModel bound = Fit("Smf.Paper", keys: false);
        byte[] bytes = change(Bytes(bound));
        string text = ModelText.Pack(bytes.Length, target => bytes.CopyTo(target));

        ITransformer loaded = StockChain.Create(text, bound with { Intervals = null }).Reload();

        Assert.Matches(message, Assert.Throws<InvalidDataException>(loaded.GetUnitMfModel).Message);

        // ML.NET wraps what its worker threads throw.
        Exception cause = Assert.ThrowsAny<Exception>(() => loaded.Scores(s_cells)).GetBaseException();
        Assert.Matches(message, Assert.IsType<InvalidDataException>(cause).Message);

        using var engine = Views.Ml.Model.CreatePredictionEngine<Row, Prediction>(loaded);
        Assert.All(s_cells, row => Assert.Throws<InvalidDataException>(() => engine.Predict(row)));
    }
}
