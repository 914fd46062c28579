namespace UnitMf.ML;

/// <summary>The names and types of an exported graph's two inputs.</summary>
public sealed class OnnxExportOptions
{
    /// <summary>The name of the input that takes user ids.</summary>
    public string UserInputName { get; init; } = "User";

    /// <summary>The name of the input that takes item ids.</summary>
    public string ItemInputName { get; init; } = "Item";

    /// <summary>Whether user ids come as 64-bit integers rather than as text.</summary>
    public bool IntegerUserIds { get; init; }

    /// <summary>Whether item ids come as 64-bit integers rather than as text.</summary>
    public bool IntegerItemIds { get; init; }
}
