using System.IO.Compression;
using System.Security.Cryptography;

namespace UnitMf.ML.AspNetCore.Tests;

/// <summary>A saved model, and the parameters that say what a service should answer from it.</summary>
internal sealed record Zip(byte[] Bytes, UnitMfModelParameters Model)
{
    public static Zip Smf { get; } = Train(ml => ml.Regression.Trainers.Smf(trialsColumnName: "Department"));

    public static Zip Emf { get; } = Train(ml => ml.Regression.Trainers.Emf());

    public static Zip Biases { get; } = Train(ml => ml.Regression.Trainers.Biases());

    public string Version => Convert.ToHexStringLower(SHA256.HashData(Bytes))[..12];

    public static IDataView Cells(MLContext ml)
    {
        var random = new Random(1);
        return ml.Data.LoadFromEnumerable<Cell>(
        [
            .. from user in Enumerable.Range(0, 20)
               from item in Enumerable.Range(0, 12)
               where (user + item) % 3 != 0
               let rate = (user / 60f) + (item / 36f) + (random.NextSingle() / 3)
               select new Cell($"u{user}", $"i{item}", 100 + user, (ulong)item + 1, user, rate),
        ]);
    }

    public static Zip Train(
        Func<MLContext, IEstimator<ITransformer>> pipeline, Func<MLContext, IDataView>? cells = null)
    {
        var ml = new MLContext(seed: 1);
        IDataView data = (cells ?? Cells)(ml);
        ITransformer fitted = pipeline(ml).Fit(data);
        return new Zip(Save(fitted, data.Schema), fitted.GetUnitMfModel());
    }

    public static Zip Of(UnitMfModelParameters model)
    {
        var ml = new MLContext();
        DataViewSchema schema = Cells(ml).Schema;
        return new Zip(Save(ml.Model.CreateUnitMfTransformer(model, schema), schema), model);
    }

    public static byte[] Save(ITransformer transformer, DataViewSchema? schema)
    {
        using var stream = new MemoryStream();
        new MLContext().Model.Save(transformer, schema, stream);
        return stream.ToArray();
    }

    /// <summary>A sound zip that ML.NET loads, with one bit wrong in the model inside it.</summary>
    public byte[] WithDamagedModel()
    {
        using var stream = new MemoryStream();
        stream.Write(Bytes);
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Update))
        {
            using Stream largest = archive.Entries.MaxBy(entry => entry.Length)!.Open();
            largest.Position = largest.Length / 2;

            // The model is UTF-8 text that differs between processors. A changed first byte of a character can make
            // it invalid, which ML.NET itself refuses. The last bit of a later byte, 10xxxxxx, never does.
            int value;
            do
            {
                value = largest.ReadByte();
            }
            while ((value & 0b1100_0000) != 0b1000_0000 && value >= 0);

            largest.Position--;
            largest.WriteByte((byte)(value ^ 1));
        }

        return stream.ToArray();
    }

    private sealed record Cell(string User, string Item, int Artist, ulong Department, float Number, float Label);
}
