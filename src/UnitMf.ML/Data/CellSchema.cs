using Microsoft.ML;

namespace UnitMf.ML.Data;

/// <summary>The columns that make up a cell, as found in one schema.</summary>
internal sealed class CellSchema(DataViewSchema schema, CellColumns names)
{
    public DataViewSchema.Column Label { get; } = ColumnRole.Label.Find(schema, names.Label);

    public IdColumn User { get; } = new(schema, names.User, ColumnRole.User);

    public IdColumn Item { get; } = new(schema, names.Item, ColumnRole.Item);

    public DataViewSchema.Column? Trials { get; } =
        names.Trials is null ? null : ColumnRole.Trials.Find(schema, names.Trials);

    public DataViewSchema.Column? Weight { get; } =
        names.Weight is null ? null : ColumnRole.Weight.Find(schema, names.Weight);

    public DataViewSchema.Column[] All =>
        [.. new[] { Label, User.Column, Item.Column, Trials, Weight }.OfType<DataViewSchema.Column>()];
}
