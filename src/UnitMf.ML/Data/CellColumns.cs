using Microsoft.ML;

namespace UnitMf.ML.Data;

/// <summary>The names of the columns that make up a cell.</summary>
internal sealed record CellColumns(string Label, string User, string Item, string? Trials, string? Weight)
{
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
    }
}
