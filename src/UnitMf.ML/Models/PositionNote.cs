using System.Globalization;

namespace UnitMf.ML.Models;

/// <summary>
/// The note that says how far a model has read a table of outcomes. Beside the position it holds the model's count of
/// outcomes since its fit, so that any later update voids it, even one by a release that knows nothing of positions.
/// </summary>
internal static class PositionNote
{
    public const string Name = "UnitMf.OutcomePosition";

    public static string Write(long position, long outcomesSinceFit) =>
        string.Create(CultureInfo.InvariantCulture, $"{position} {outcomesSinceFit}");

    public static long? Read(string? text, long outcomesSinceFit) =>
        long.TryParse(text?.Split(' ')[0], CultureInfo.InvariantCulture, out long position)
            && text == Write(position, outcomesSinceFit) ? position : null;
}
