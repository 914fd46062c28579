namespace UnitMf.ML.Benchmarks.Support;

/// <summary>A row with text ids.</summary>
internal sealed class Pair
{
    public string User { get; set; } = "";

    public string Item { get; set; } = "";

    public float Label { get; set; }

    public static Pair Of(Cell cell) =>
        new() { User = $"user{cell.User}", Item = $"item{cell.Item}", Label = cell.Value };
}

/// <summary>A prediction engine's output.</summary>
internal sealed class Prediction
{
    public float Score { get; set; }
}
