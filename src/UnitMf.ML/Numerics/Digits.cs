using System.Globalization;

namespace UnitMf.ML.Numerics;

/// <summary>Writes figures with so many decimals, and more where small rates would lose their digits.</summary>
internal static class Digits
{
    private const int Significant = 3;

    /// <summary>Anything smaller is rounding error, and may as well read as 0.</summary>
    private const double Least = 1e-10;

    /// <summary>At least so many decimals, and enough for three significant digits of a figure of this size.</summary>
    public static int DecimalsFor(double size, int least) => Math.Abs(size) >= Least
        ? Math.Max(least, Significant - 1 - (int)Math.Floor(Math.Log10(Math.Abs(size))))
        : least;

    public static string WriteFixed(double figure, int decimals) =>
        figure.ToString($"F{decimals}", CultureInfo.InvariantCulture);
}
