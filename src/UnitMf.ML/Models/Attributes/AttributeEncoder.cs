using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>Turns a row of attributes into features: centred, and with a variance of 1 in each group.</summary>
/// <param name="IdColumn">What the table in training called its ids.</param>
/// <param name="Groups">The columns; most have a group to themselves.</param>
internal sealed record AttributeEncoder(string IdColumn, AttributeGroup[] Groups)
{
    public int Width { get; } = Groups.Sum(group => group.Centre.Length);

    public IEnumerable<ColumnEncoder> Columns => Groups.SelectMany(group => group.Columns);
}

/// <summary>Columns whose features are weighed as one.</summary>
/// <param name="Name">The column's name, or a description of several.</param>
/// <param name="Columns">Their encoders, whose terms are numbered end to end.</param>
/// <param name="Projection">For each term, what it adds to the features.</param>
/// <param name="Centre">What is then taken from them.</param>
internal sealed record AttributeGroup(string Name, ColumnEncoder[] Columns, RowTable Projection, float[] Centre)
{
    /// <summary>Sets the terms to those of a row, given the table's column for each encoder.</summary>
    public static void GetTerms(ColumnEncoder[] encoders, AttributeColumn[] columns, int row, SparseRow terms)
    {
        terms.Clear();
        for (int column = 0, first = 0; column < encoders.Length; first += encoders[column++].Width)
        {
            encoders[column].Encode(columns[column], row, first, terms);
        }
    }
}

/// <summary>The attributes of some users or items, as numbers.</summary>
internal interface IMemberFeatures
{
    int Count { get; }

    int Width { get; }

    /// <summary>Whether anything is known of a member.</summary>
    bool Describes(int member);

    /// <summary>Writes the features of a member that it describes.</summary>
    void Encode(int member, Span<float> features);
}

/// <summary>The features of some users or items, worked out from their table when they are asked for.</summary>
/// <param name="encoder">The encoder.</param>
/// <param name="table">Has a column for each of the encoder's.</param>
/// <param name="rows">Each member's row in the table, or <see cref="IdMap.Unknown"/>.</param>
/// <param name="kernel">Does the sums.</param>
internal sealed class MemberAttributes(AttributeEncoder encoder, AttributeTable table, int[] rows, RowKernel kernel)
    : IMemberFeatures
{
    [ThreadStatic]
    private static SparseRow? s_terms;

    private readonly AttributeColumn[][] _columns = Array.ConvertAll(
        encoder.Groups, group => Array.ConvertAll(group.Columns, wanted => table.ByName[wanted.Name]));

    public AttributeEncoder Encoder => encoder;

    public int Count => rows.Length;

    public int Width => encoder.Width;

    public MemberAttributes Slice(Block members) => new(encoder, table, rows[members.First..members.End], kernel);

    public bool Describes(int member) => rows[member] != IdMap.Unknown && !table.IsBlank(rows[member]);

    public void Encode(int member, Span<float> features)
    {
        SparseRow terms = s_terms ??= new();
        Span<float> sum = stackalloc float[VectorWidths.Pad(encoder.Width)];
        for (int index = 0; index < _columns.Length; index++)
        {
            (_, ColumnEncoder[] encoders, RowTable projection, float[] centre) = encoder.Groups[index];
            AttributeGroup.GetTerms(encoders, _columns[index], rows[member], terms);
            kernel.Sum(
                projection, CollectionsMarshal.AsSpan(terms.Slots), CollectionsMarshal.AsSpan(terms.Values), sum);
            TensorPrimitives.Subtract(sum[..centre.Length], centre, features);
            features = features[centre.Length..];
        }
    }
}
