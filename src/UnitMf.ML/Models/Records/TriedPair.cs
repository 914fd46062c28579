namespace UnitMf.ML.Models;

/// <summary>What a model keeps of one user's cells with one item.</summary>
/// <param name="Item">The item's index.</param>
/// <param name="Cells">The number of cells, repeats included; 0 for a pair that nobody has tried.</param>
/// <param name="Successes">The sum of the cells' values times their trials.</param>
/// <param name="Trials">The sum of their trials; 0 if the pair has no record.</param>
internal readonly record struct TriedPair(int Item, int Cells, float Successes = 0, float Trials = 0)
{
    /// <summary>A rate that was rounded to a few digits gives its successes to within this share.</summary>
    private const double Rounding = 1e-4;

    public bool HasRecord => Trials > 0;

    public double Rate => (double)Successes / Trials;

    /// <summary>A value times its trials, as a whole number if only rounding keeps it from being one.</summary>
    public static double SuccessesOf(double value, double trials)
    {
        double successes = value * trials, whole = Math.Round(successes);
        return Math.Abs(successes - whole) <= Rounding * successes && whole <= trials ? whole : successes;
    }

    /// <summary>The pair after further cells, which add the given totals to its record.</summary>
    public TriedPair Add(int cells, double successes, double trials)
    {
        // Past 2²⁴ a float rounds the trials. The successes then follow, so that the rate stays right.
        double exact = Trials + trials;
        float kept = (float)Math.Min(exact, float.MaxValue);
        return new(
            Item,
            (int)Math.Min((long)Cells + cells, int.MaxValue),
            exact > 0 ? (float)Math.Min((Successes + successes) * (kept / exact), kept) : 0,
            kept);
    }
}
