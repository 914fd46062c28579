using System.Globalization;

namespace UnitMf.ML;

/// <summary>A cell that is worth measuring, and what that should bring once the suggestions before it are in.</summary>
/// <remarks>
/// An error here is the RMSE that the model expects over the <see cref="SuggestionOptions.Targets"/>, against the
/// values that measuring them would give. A cell that has been measured has none.
/// </remarks>
public sealed class Suggestion
{
    internal Suggestion(string id, double errorBefore, double errorAfter, double shareElsewhere)
    {
        (Id, ErrorBefore, ErrorAfter) = (id, errorBefore, errorAfter);
        GainElsewhere = shareElsewhere * Gain;
    }

    /// <summary>The item to measure the user on, or the user to measure on the item.</summary>
    public string Id { get; }

    /// <summary>The error without this cell.</summary>
    public double ErrorBefore { get; }

    /// <summary>The error with it.</summary>
    public double ErrorAfter { get; }

    /// <summary>How far the cell should lower the error. Stop once that is not worth its cost.</summary>
    public double Gain => ErrorBefore - ErrorAfter;

    /// <summary>
    /// The part of the gain that comes from better scores for the other cells. Where it is next to nothing, measuring
    /// a cell tells you that cell alone.
    /// </summary>
    public double GainElsewhere { get; }

    /// <summary>The suggestion as a line of English, for people to read. The wording may change.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture, $"{Id}: should lower the error from {ErrorBefore:G3} to {ErrorAfter:G3}");
}
