using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>What a gradebook's marks are out of.</summary>
/// <param name="Place">Where the maxima stand, to end a sentence.</param>
/// <param name="OfColumn">The maximum of each column of marks that has one.</param>
internal sealed record FullMarks(string Place, IReadOnlyDictionary<int, Maximum> OfColumn)
{
    /// <summary>The row that holds them, if one does.</summary>
    public Row? Row { get; init; }

    public IEnumerable<int> Columns => OfColumn.Values.Select(maximum => maximum.Column).OfType<int>();
}

/// <summary>A number of points, or else the column that has one on each line.</summary>
internal readonly record struct Maximum(double Points = 0, int? Column = null);
