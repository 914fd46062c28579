namespace UnitMf.ML;

/// <summary>A unit of the calendar. Outcomes in the same one count as having happened together.</summary>
public enum PeriodLength
{
    /// <summary>A minute.</summary>
    Minute,

    /// <summary>An hour.</summary>
    Hour,

    /// <summary>A day.</summary>
    Day,

    /// <summary>A week, from Monday.</summary>
    Week,

    /// <summary>A month.</summary>
    Month,

    /// <summary>A year.</summary>
    Year,
}
