namespace UnitMf.ML.Evaluation;

/// <summary>Measures a stream of intervals. Each figure is NaN until one has been added.</summary>
internal sealed class IntervalSums
{
    private double _count, _covered, _widths, _misses;

    public double Coverage => _covered / _count;

    public double MeanWidth => _widths / _count;

    /// <summary>Winkler's score: the width, plus any miss times 2 / (1 − level).</summary>
    public double ScoreAt(double level) => (_widths + (2 / (1 - level) * _misses)) / _count;

    public void Add(double value, double lower, double upper)
    {
        if (double.IsNaN(lower) || double.IsNaN(upper))
        {
            return;
        }

        // Bounds are floats, so a double label of 0.1 must not miss the bound 0.1f.
        _covered += (float)lower <= (float)value && (float)value <= (float)upper ? 1 : 0;
        _widths += upper - lower;
        _misses += Math.Max(0, lower - value) + Math.Max(0, value - upper);
        _count++;
    }
}
