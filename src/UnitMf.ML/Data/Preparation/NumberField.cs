using Microsoft.ML;

namespace UnitMf.ML.Data;

/// <summary>A column of numbers, and the rule that they must follow. NaN breaks no rule: it means missing.</summary>
/// <param name="Column">The column.</param>
/// <param name="Role">What it is for.</param>
/// <param name="IsValid">The rule.</param>
/// <param name="Cure">What an error message says about a number that breaks the rule.</param>
internal sealed record NumberField(
    DataViewSchema.Column Column, ColumnRole Role, Predicate<double> IsValid, string Cure)
{
    /// <summary>A column of numbers or of true and false.</summary>
    public static NumberField Find(
        DataViewSchema schema, string name, string role, Predicate<double> isValid, string cure)
    {
        ColumnRole number = ColumnRole.Number(role);
        ColumnRole orFlag = number with { Accepts = type => number.Accepts(type) || type.RawType == typeof(bool) };
        return new NumberField(orFlag.Find(schema, name), orFlag, isValid, cure);
    }

    public static NumberField Label(DataViewSchema schema, string name) =>
        Find(schema, name, "label", double.IsFinite, "Labels must be finite: correct it, or filter such rows out.");

    public static NumberField Count(DataViewSchema schema, string name, string role) => Find(
        schema,
        name,
        role,
        count => count is >= 0 and <= float.MaxValue,
        "Counts must be finite and not negative: correct it, or filter such rows out.");

    /// <summary>Gets a function that returns the row's current number, or throws if that breaks the rule.</summary>
    public Func<double> GetReader(DataViewRow row)
    {
        Func<double> read = NumberColumn.GetReader<double>(row, Column);
        return () => read() is var value && (IsValid(value) || double.IsNaN(value))
            ? value
            : throw Refuse(value, row.Position, Cure);
    }

    public ArgumentException Refuse(double value, long row, string cure) => Role.BadValue(Column, value, row, cure);
}
