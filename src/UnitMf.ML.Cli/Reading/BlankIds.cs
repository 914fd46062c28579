using UnitMf.ML.Cli.Files;

namespace UnitMf.ML.Cli.Reading;

/// <summary>Ids that a report writes once for each group of lines, and leaves blank below.</summary>
internal static class BlankIds
{
    /// <summary>The column to fill down, if any.</summary>
    /// <exception cref="UserException">The file has such a column, and the user has not said what to do.</exception>
    public static int? FindColumn(Layout layout, bool? fillDown)
    {
        int[] columns = [.. new[] { layout.User, layout.Item ?? layout.User }.Distinct().Order()];
        foreach (int column in fillDown == false ? [] : columns)
        {
            if (FirstGap(layout, column, other: columns.FirstOrDefault(each => each != column, -1)) is { } gap)
            {
                return fillDown == true ? column : throw layout.Header.Fail(
                    gap,
                    column,
                    "the id is blank, as if each were written once for its group of lines. To fill ids down, add " +
                    "--fill-down; to skip such lines, add --no-fill-down.");
            }
        }

        return fillDown == true ? columns[0] : null;
    }

    public static IEnumerable<Row> FillDown(IEnumerable<Row> rows, int column)
    {
        string above = "";
        foreach (Row row in rows)
        {
            above = row[column] is [_, ..] id ? id : above;
            if (column < row.Fields.Length)
            {
                row.Fields[column] = above;
            }

            yield return row;
        }
    }

    /// <summary>The first blank, if the sample has many and no id stands on two lines running.</summary>
    private static Row? FirstGap(Layout layout, int column, int other)
    {
        Row[] rows = layout.Header.Sample;
        string[] ids = [.. rows.Select(row => row[column]).Where(id => id.Length > 0)];

        // Right of an id that repeats, a blank is that id's subtotal.
        bool IsGap(Row above, Row row) => row[column] is "" && (other < 0
            ? layout.Measured.Any(each => row[each].Length > 0)
            : row[other].Length > 0 && (column < other || row[other] != above[other]));
        (Row Above, Row Row)[] pairs = [.. rows.Zip(rows.Skip(1))];
        Row[] gaps = [.. from pair in pairs where IsGap(pair.Above, pair.Row) select pair.Row];
        bool repeats = pairs.Any(pair => pair.Row[column].Length > 0 && pair.Row[column] == pair.Above[column]);
        int rowsPerGap = other >= 0 && ids.Distinct().Count() == ids.Length ? 10 : 4;
        return gaps.Length > 1 && rowsPerGap * gaps.Length >= rows.Length && rows[0][column].Length > 0 && !repeats
            ? gaps[0]
            : null;
    }
}
