namespace UnitMf.ML;

/// <summary>The column names that apply when the caller gives none.</summary>
internal static class DefaultColumns
{
    public const string Label = "Label";
    public const string User = "User";
    public const string Item = "Item";
    public const string Trials = "Trials";
    public const string Score = "Score";

    /// <summary>The endings that turn the name of a score's column into those of its bounds.</summary>
    public const string Lower = "Lower", Upper = "Upper";
}
