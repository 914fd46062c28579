using System.Globalization;
using UnitMf.ML.Cli.Learning;

namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Which column is taken for the dates, and how they are read.</summary>
public class DateTests : ReadingTest
{
    [Theory]
    [InlineData("2026-03-31", "2026-03-31"), InlineData("2026/3/31", "2026-03-31")]
    [InlineData("2026.03.31", "2026-03-31"), InlineData("31MAR2026", "2026-03-31")]
    [InlineData("2026-03-31 14:30:59.5", "2026-03-31 14:30"), InlineData("2026-03-31T14:30:00Z", "2026-03-31 14:30")]
    [InlineData("2026-03-31T23:30:00-05:00", "2026-04-01 04:30")]
    [InlineData("2026-03-31 14:30 UTC", "2026-03-31 14:30")]
    [InlineData("31/03/2026", "2026-03-31"), InlineData("31.03.2026 14:30", "2026-03-31 14:30")]
    [InlineData("3/31/26", "2026-03-31"), InlineData("3/31/2026 2:30 PM", "2026-03-31 14:30")]
    [InlineData("31/3/26", "2026-03-31"), InlineData("31-03-2026", "2026-03-31"), InlineData("5/5/2026", "2026-05-05")]
    [InlineData("31 Mar 2026", "2026-03-31"), InlineData("31-MAR-26", "2026-03-31")]
    [InlineData("March 31st, 2026", "2026-03-31"), InlineData("Tuesday, Mar 31, 2026 at 2:30 pm", "2026-03-31 14:30")]
    [InlineData("Sept 3, 2026", "2026-09-03"), InlineData("3 August 2026", "2026-08-03")]
    [InlineData("2026-03", "2026-03-01"), InlineData("Mar-26", "2026-03-01"), InlineData("March 2026", "2026-03-01")]
    [InlineData("03/2026", "2026-03-01"), InlineData("2026-W14", "2026-03-30"), InlineData("Q2 2026", "2026-04-01")]
    [InlineData("2026", "2026-01-01"), InlineData("20260331", "2026-03-31"), InlineData("46112.5", "2026-03-31 12:00")]
    [InlineData("1774967400", "2026-03-31 14:30"), InlineData("1774967400000", "2026-03-31 14:30")]
    public void A_date_is_read_as_it_was_meant(string written, string meant)
    {
        (Cell[] cells, string said) = Read(Save($"user,item,date,outcome\nana,fx,\"{written}\",1\n"));

        Assert.Equal(DateTime.Parse(meant, CultureInfo.InvariantCulture), cells.Single().Date);
        Assert.Contains($"date \"date\"; skipped nothing; found 1 cell, from {meant}", said);
    }

    [Theory, InlineData("03/04/2026"), InlineData("03.04.26 10:00"), InlineData("26-03-04")]
    public void A_date_with_two_readings_stops_and_names_the_flag(string date) => AssertRefused(
        Bytes.Utf8($"user,item,when,value\nana,fx,{date},.5\n"), "", "line 2", "--date-order dmy", "--no-time");

    [Fact]
    public void The_order_comes_from_the_flag_or_any_line_or_training()
    {
        string early = string.Concat(Enumerable.Repeat("ana,fx,03/04/2026,.5\n", 300));
        string doubtful = Save($"user,item,when,value\n{early}", "doubtful.csv");
        string settled = Save($"user,item,when,value\n{early}bo,fx,04/13/2026,.5\n");

        Succeed("train", settled, "--model", Model);

        Assert.Equal(new(2026, 4, 3), Read(doubtful, "--date-order dmy").Cells[0].Date);
        Assert.Equal(new(2026, 3, 4), Read(settled).Cells[0].Date);
        Assert.Equal(new(2026, 3, 4), Read(doubtful, model: Model).Cells[0].Date);
        Assert.Contains(
            "does not fit the order",
            Refuse("train", Save("user,item,d,value\na,x,13/4/26,1\nb,x,4/13/26,1\n"), "--model", Model));
    }

    [Theory]
    [InlineData("user,item,value,opened,closed|a,x,1,2026-01-05,2026-01-09", "", null, "Choose one with --time")]
    [InlineData("user,item,value,opened,closed|a,x,1,2026-01-05,2026-01-09", "--time closed", 9, "date \"closed\"")]
    [InlineData("user,item,value,day|a,x,1,2026-01-05", "--no-time", null, "skipped column \"day\"")]
    [InlineData("user,item,value|a,2026-01-05,1", "", null, "item \"item\", value \"value\";")]
    [InlineData("user,item,value,size,version|a,x,1,2026,1.5", "", null, "skipped columns")]
    [InlineData("user,item,value,size|a,x,1,20260105", "--time size", 5, "date \"size\"")]
    [InlineData("user,item,value,paid|a,x,1,2026-01-05|b,x,0,|c,x,0,", "", null, "add --time \"paid\"")]
    [InlineData("user,item,value,paid|a,x,1,2026-01-05|b,x,0,|c,x,0,", "--time paid", 5, "2 lines without a date")]
    [InlineData("user,item,plays,day|a,x,3,2026-01-05", "", null, "shares of usage are of whole totals")]
    [InlineData("user,item,value,Date|a,x,1,Mar 26", "", null, "\"Mar 26\" in \"Date\" is not one")]
    [InlineData("a,x,1,2026-01-05", "--no-header", 5, "date \"4\"")]
    public void The_only_column_of_dates_is_used_and_any_other_choice_is_told(
        string lines, string flags, int? day, string told)
    {
        (Cell[] cells, string said) = Read(Save(lines.Replace('|', '\n')), flags);

        Assert.Equal(day is int known ? new DateTime(2026, 1, known) : default, cells[0].Date);
        Assert.Contains(told, said);
    }

    [Theory]
    [InlineData("--time item", "Give each role its own column")]
    [InlineData("--time week", "\"12\" is not a date")]
    [InlineData("--time week --method mf", "--method mf cannot use dates")]
    public void A_column_that_cannot_serve_is_refused(string flags, string told) =>
        AssertRefused(Bytes.Utf8("user,item,value,week\na,x,1,12\n"), flags, told);

    [Fact]
    public void The_weekly_claims_add_up_to_the_sample_claims()
    {
        static IEnumerable<(string, string, float, float)> Sorted(Cell[] cells) =>
            cells.Select(cell => (cell.User, cell.Item, cell.Label, cell.Trials)).Order();

        Assert.Equal(Sorted(Read(Claims).Cells), Sorted(Read(Weekly, "--no-time").Cells));
    }
}
