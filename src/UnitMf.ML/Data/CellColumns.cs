using Microsoft.ML;

namespace UnitMf.ML.Data;

/// <summary>The names of the columns that make up a cell.</summary>
internal sealed record CellColumns(string Label, string User, string Item, string? Trials, string? Weight)
{
    /// <summary>The column of dates, if they are read.</summary>
    public string? Time { get; init; }

    /// <summary>Throws if data of this shape could not be read.</summary>
    public void Check(SchemaShape shape)
    {
        ColumnRole.Label.Check(shape, Label);
        ColumnRole.User.Check(shape, User);
        ColumnRole.Item.Check(shape, Item);
        if (Trials is not null)
        {
            ColumnRole.Trials.Check(shape, Trials);
        }

        if (Weight is not null)
        {
            ColumnRole.Weight.Check(shape, Weight);
        }

        if (Time is not null)
        {
            ColumnRole.Time.Check(shape, Time);
        }
    }
}

/// <summary>The columns that make up a cell, as found in one schema.</summary>
internal sealed class CellSchema(DataViewSchema schema, CellColumns names)
{
    public DataViewSchema Schema => schema;

    public DataViewSchema.Column Label { get; } = ColumnRole.Label.Find(schema, names.Label);

    public IdColumn User { get; } = new(schema, names.User, ColumnRole.User);

    public IdColumn Item { get; } = new(schema, names.Item, ColumnRole.Item);

    public DataViewSchema.Column? Trials { get; } =
        names.Trials is null ? null : ColumnRole.Trials.Find(schema, names.Trials);

    public DataViewSchema.Column? Weight { get; } =
        names.Weight is null ? null : ColumnRole.Weight.Find(schema, names.Weight);

    public TimeColumn? Time { get; } = names.Time is null ? null : new(schema, names.Time);

    public DataViewSchema.Column[] All =>
        [.. new[] { Label, User.Column, Item.Column, Trials, Weight, Time?.Column }.OfType<DataViewSchema.Column>()];
}
