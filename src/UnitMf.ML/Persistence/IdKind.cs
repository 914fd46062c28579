namespace UnitMf.ML.Persistence;

/// <summary>How a column holds its ids. Saved models record these numbers.</summary>
internal enum IdKind
{
    Text = 0,
    Signed = 1,
    Unsigned = 2,
    Key = 3,
}
