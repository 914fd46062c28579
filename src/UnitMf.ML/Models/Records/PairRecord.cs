using System.Globalization;

namespace UnitMf.ML;

/// <summary>All outcomes of one user with one item, added up.</summary>
/// <param name="Successes">The sum of the values, each times its trials.</param>
/// <param name="Trials">The sum of the trials.</param>
public readonly record struct PairRecord(double Successes, double Trials)
{
    /// <summary>The pair's own rate: its successes over its trials.</summary>
    public double Rate => Successes / Trials;

    /// <summary>The record as people say it, such as <c>400 of 1,000</c>, whatever the system's locale.</summary>
    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Successes:#,0.##} of {Trials:#,0.##}");
}
