namespace UnitMf.ML;

/// <summary>The column names that apply when the caller gives none.</summary>
internal static class DefaultColumns
{
    public const string Label = "Label";
    public const string User = "User";
    public const string Item = "Item";
    public const string Score = "Score";
}
