using System.Globalization;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace UnitMf.ML.Data;

/// <summary>
/// What a column is for, and so which types it may have. One rule checks both schemas and schema shapes.
/// </summary>
/// <param name="Name">The role, as an error message calls it.</param>
/// <param name="Accepts">Whether a scalar of this type will do. A shape's key arrives as its unsigned integer.</param>
/// <param name="Expected">The accepted types, in words.</param>
internal sealed record ColumnRole(string Name, Func<DataViewType, bool> Accepts, string Expected)
{
    public static ColumnRole User { get; } = Id("user");

    public static ColumnRole Item { get; } = Id("item");

    public static ColumnRole Label { get; } = new(
        "label", type => type is BooleanDataViewType || IsReal(type), "Single, Double or Boolean");

    public static ColumnRole Trials { get; } = Number("trials");

    public static ColumnRole Weight { get; } = Number("example weight");

    public static ColumnRole Time { get; } = new(
        "time",
        type => type is DateTimeDataViewType or DateTimeOffsetDataViewType or TextDataViewType,
        "DateTime, DateTimeOffset, or text such as 2026-03-31")
    { Cure = "Load it as such; for numbered periods, add that many days or weeks to any first date." };

    private bool AcceptsKeys { get; init; }

    private string Cure { get; init; } = "Load it as such, or convert it with ConvertType.";

    public static ColumnRole Number(string name) =>
        new(name, type => IsReal(type) || IsInteger(type), "Single, Double or an integer");

    /// <summary>Finds the column, or throws an error that names the cause and the cure.</summary>
    public DataViewSchema.Column Find(DataViewSchema schema, string columnName)
    {
        DataViewSchema.Column column = schema.GetColumnOrNull(columnName)
            ?? throw Missing(columnName, schema.Where(other => !other.IsHidden).Select(other => other.Name));
        bool fits = column.Type is KeyDataViewType ? AcceptsKeys : Accepts(column.Type);
        return fits ? column : throw Mistyped(columnName, column.Type.ToString());
    }

    /// <summary>Throws what <see cref="Find"/> would, before there is any data.</summary>
    public void Check(SchemaShape shape, string columnName)
    {
        SchemaShape.Column column = shape.FirstOrDefault(other => other.Name == columnName);
        if (column.Name is null)
        {
            throw Missing(columnName, shape.Select(other => other.Name));
        }

        if (column.Kind != SchemaShape.Column.VectorKind.Scalar)
        {
            throw Mistyped(columnName, $"Vector<{column.ItemType}>");
        }

        if (!(column.IsKey ? AcceptsKeys : Accepts(column.ItemType)))
        {
            throw Mistyped(columnName, column.IsKey ? $"Key<{column.ItemType}>" : column.ItemType.ToString());
        }
    }

    /// <summary>The error for a number that breaks this role's rule.</summary>
    public ArgumentException BadValue(DataViewSchema.Column column, double value, long row, string cure)
    {
        // A float is shown as the caller wrote it, not with the digits that widening adds.
        IFormattable shown = column.Type.RawType == typeof(float) ? (IFormattable)(float)value : value;
        return new ArgumentException(string.Create(
            CultureInfo.InvariantCulture,
            $"The {Name} column '{column.Name}' holds {shown} in row {row} (counting from 0). {cure}"));
    }

    /// <summary>A schema error, of the type that ML.NET's own estimators throw.</summary>
    public static ArgumentOutOfRangeException SchemaError(string message, string parameter = "inputSchema") =>
        new(parameter, message);

    private static ColumnRole Id(string name) =>
        new(name, IsId, "text, an integer or a key") { AcceptsKeys = true };

    private static bool IsId(DataViewType type) => type is TextDataViewType || IsInteger(type);

    private static bool IsReal(DataViewType type) => type.RawType == typeof(float) || type.RawType == typeof(double);

    private static bool IsInteger(DataViewType type) => type is NumberDataViewType && !IsReal(type);

    private ArgumentOutOfRangeException Missing(string columnName, IEnumerable<string> present) => SchemaError(
        $"The {Name} column '{columnName}' is not in the data, which has: {string.Join(", ", present)}. " +
        $"Pass the right name for the {Name} column.");

    private ArgumentOutOfRangeException Mistyped(string columnName, string? type) => SchemaError(
        $"The {Name} column '{columnName}' has type {type}, but must be {Expected}. " +
        (!AcceptsKeys ? Cure
            : type is nameof(Single) or nameof(Double)
                ? "Load it as text or as Int64. Do not convert the floats: past 2^24 (16,777,216) a Single has " +
                    "already rounded different ids to one, as has a Double past 2^53."
            : "Load it as such, or convert it with MapValueToKey."));
}
