namespace UnitMf.ML.Cells;

/// <summary>A cell of a log, with the moment at which it happened.</summary>
/// <param name="User">The user's index.</param>
/// <param name="Item">The item's index.</param>
/// <param name="Value">The value, in [0,1].</param>
/// <param name="Trials">The trials behind it; 1 where they are not known.</param>
/// <param name="Time">The moment.</param>
/// <param name="Weight">Its example weight, on any scale.</param>
internal readonly record struct DatedCell(
    int User, int Item, float Value, float Trials, DateTime Time, float Weight = 1);
