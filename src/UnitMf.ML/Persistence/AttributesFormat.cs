using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>The part of a model's bytes that holds one side's <see cref="AttributeModel"/>.</summary>
internal static class AttributesFormat
{
    /// <summary>
    /// Bounds the features and the centres, whose scratch space is on the stack. Training keeps far fewer.
    /// </summary>
    private const int MostFloats = 1 << 12;

    public static void Write(ByteWriter writer, AttributeModel? model)
    {
        if (!writer.WriteFlag(model is not null))
        {
            return;
        }

        (AttributeEncoder encoder, AttributeKernel kernel, _, _, _, _, _) = model!;
        writer.WriteText(encoder.IdColumn);
        writer.WriteCount(encoder.Groups.Length);
        foreach (AttributeGroup group in encoder.Groups)
        {
            writer.WriteText(group.Name);
            writer.WriteCount(group.Columns.Length);
            Array.ForEach(group.Columns, column => WriteColumn(writer, column));
            writer.WriteRows(group.Projection);
            writer.WriteValues<float>(group.Centre);
        }

        writer.WriteValues<float>(kernel.Scales);
        writer.WriteCount(kernel.Centres.Count);
        writer.WriteRows(kernel.Centres);
        writer.WriteValues(kernel.Linear, kernel.Smooth, kernel.Sharpness);
        Array.ForEach([.. model.Weights, model.Mean], values => writer.WriteValues<double>(values));
        writer.WriteValues<float>([.. model.Covariance, model.Spread, .. model.Shares]);
    }

    public static AttributeModel? Read(ref ByteReader reader, Population? side)
    {
        if (!reader.ReadFlag())
        {
            return null;
        }

        string idColumn = reader.ReadText();
        var groups = new AttributeGroup[reader.ReadCount(reader.Remaining / 3)];
        foreach (ref AttributeGroup group in groups.AsSpan())
        {
            group = ReadGroup(ref reader);
        }

        var encoder = new AttributeEncoder(idColumn, groups);
        float[] scales = reader.ReadValues<float>(encoder.Width);
        RowTable centres = reader.ReadRows(reader.ReadCount(MostFloats));
        int? sloped = side?.Regression is { } prior ? prior.Groups.Sum(each => each.Width) - prior.Scales.Length : null;
        Require(
            sloped == encoder.Width && centres.Width == encoder.Width && encoder.Width <= MostFloats,
            "The attributes do not match the slopes.");
        double[] constants = reader.ReadValues<double>(3);
        Require(constants is [>= 0, >= 0, >= 0], "The kernel is out of range.");

        int rank = side!.Mean.Length;
        double[][] weights = new double[rank][];
        foreach (ref double[] each in weights.AsSpan())
        {
            each = reader.ReadValues<double>(centres.Count);
        }

        return new AttributeModel(
            encoder,
            new AttributeKernel(scales, centres, constants[0], constants[1], constants[2]),
            weights,
            Mean: reader.ReadValues<double>(rank),
            Covariance: reader.ReadLower(rank),
            Spread: reader.ReadValues<float>(1)[0],
            Shares: reader.ReadValues<float>(groups.Length));
    }

    private static void WriteColumn(ByteWriter writer, ColumnEncoder column)
    {
        writer.WriteText(column.Name);
        writer.WriteCount((int)column.Kind);
        switch (column)
        {
            case NumberEncoder numbers:
                writer.WriteList(numbers.Values);
                writer.WriteValues<float>(numbers.Ranks);
                writer.WriteList(numbers.Knots);
                break;
            case VectorEncoder vectors:
                writer.WriteCount(vectors.Length);
                writer.WriteList(vectors.Slots);
                writer.WriteScales(vectors.Scales);
                break;
            case WordEncoder words:
                writer.WriteCount(words.Words.Count);
                writer.WriteIds(words.Words);
                break;
        }
    }

    private static AttributeGroup ReadGroup(ref ByteReader reader)
    {
        string name = reader.ReadText();
        var columns = new ColumnEncoder[reader.ReadCount(reader.Remaining / 3)];
        foreach (ref ColumnEncoder column in columns.AsSpan())
        {
            column = ReadColumn(ref reader);
        }

        RowTable projection = reader.ReadRows(columns.Sum(column => column.Width));
        return new AttributeGroup(name, columns, projection, reader.ReadValues<float>(projection.Width));
    }

    private static ColumnEncoder ReadColumn(ref ByteReader reader)
    {
        string name = reader.ReadText();
        var kind = (AttributeKind)reader.ReadCount((int)AttributeKind.Vectors);
        switch (kind)
        {
            case AttributeKind.Numbers or AttributeKind.Dates:
                float[] values = reader.ReadList<float>(), ranks = reader.ReadValues<float>(values.Length);
                Require(Array.TrueForAll(ranks, rank => rank is > 0 and < 1), "A rank is out of range.");
                return new NumberEncoder(name, kind, values, ranks, Knots: reader.ReadList<float>());
            case AttributeKind.Vectors:
                int length = reader.ReadCount(int.MaxValue);
                int[] slots = reader.ReadList<int>();
                return new VectorEncoder(name, length, slots, reader.ReadScales(slots.Length));
            default:
                return new WordEncoder(name, kind, reader.ReadIds(reader.ReadCount(reader.Remaining)));
        }
    }
}
