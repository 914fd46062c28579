namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Blanks that may be zeros, and logs that look like wide sheets.</summary>
public sealed class LogAndBlankTests : ReadingTest
{
    private const string Ads = "ad,placement,impressions,clicks\n";

    [Fact]
    public void Blank_clicks_have_a_flag_for_each_reading()
    {
        string file = Export("blank-clicks.csv"), others = "moss feed .01, moss story .01, reed story .025";
        AssertRefused(File.ReadAllBytes(file), "", "line 3", "3 blanks", "--blank-is-zero", "--blank-is-unknown");

        AssertCells(file, "--blank-is-zero", $"fern feed .01, fern story 0, reed feed 0, {others}", "3 blanks as 0");
        AssertCells(file, "--blank-is-unknown", $"fern feed .02, {others}", "3 lines without a value");
        Assert.Equal(400, Read(file, "--blank-is-zero").Cells[0].Trials);
    }

    [Theory]
    [InlineData(Ads + "a,x,100,2\na,y,100, --\n", "a x .02, a y 0")]
    [InlineData("{\"ad\":1,\"item\":2,\"n\":50,\"clicks\":1}\n{\"ad\":1,\"item\":3,\"n\":50}\n", "1 2 .02, 1 3 0")]
    [InlineData("ad,placement,impressions,ctr\na,x,100,1%\na,y,100,\n", "a x .01, a y 0")]
    [InlineData("user,item,clicked\na,x,1\na,x,\na,y,\n", "a x .5, a y 0")]
    [InlineData("who,x,y\na,1,\nb,,1\n", "a x 1, a y 0, b x 0, b y 1")]
    public void Other_blanks_where_no_zero_stands_are_asked_about(string file, string cells)
    {
        AssertRefused(Bytes.Utf8(file), "", "never a 0");
        AssertCells(Save(file), "--blank-is-zero", cells);
    }

    [Theory]
    [InlineData(Ads + "a,x,100,2\na,y,100,\nb,x,100,0\n", "a x .02, b x 0")]
    [InlineData(Ads + "a,x,100,2\na,y,0,\nb,x,,\n", "a x .02")]
    [InlineData("user,item,rate,trials\na,x,0.8,40\na,y,,40\n", "a x .8")]
    public void Blanks_that_are_hardly_zeros_are_skipped(string file, string cells) =>
        AssertCells(Save(file), "", cells, "without a value");

    [Fact]
    public void A_model_remembers_what_a_blank_is()
    {
        Succeed("train", Export("blank-clicks.csv"), "--model", Model, "--blank-is-zero");

        AssertCells(Save(Ads + "fern,feed,50,\n"), "", "fern feed 0", model: Model);
    }

    [Theory, InlineData(""), InlineData("--scale 0-1000")]
    public void A_log_of_tickets_is_offered_its_columns(string flags)
    {
        string file = Export("ticket-log.csv");
        AssertRefused(File.ReadAllBytes(file), flags, "--user \"Agent\" --item \"Topic\" --outcome \"Resolved\"");

        Assert.Equal(
            [3, 3, 3, 3, 3, 3],
            Read(file, "--user Agent --item Topic --outcome Resolved").Cells.Select(cell => cell.Trials));
    }

    [Theory]
    [InlineData("Call Id,Who,Queue", "Y"), InlineData("Ref,Technician,Queue", "Y"), InlineData("Ref,Who,Queue", "140")]
    public void A_log_is_no_wide_sheet(string ids, string last) => AssertRefused(
        Bytes.Utf8($"{ids},p,q,r\n" + string.Concat(
            Enumerable.Range(0, 12).Select(n => $"c{n},w{n % 3},q{n % 2},Y,N,{last}\n"))),
        "",
        "--item \"Queue\" --outcome \"p\"");

    [Theory, InlineData("Name,Team,Site", "Y"), InlineData("Case,Team,Site", "0.5")]
    public void A_wide_sheet_with_two_traits_is_no_log(string ids, string value) => Assert.Equal(
        36,
        Read(Save($"{ids},p,q,r\n" + string.Concat(
            Enumerable.Range(0, 12).Select(n => $"c{n},w{n % 3},q{n % 2},{value},{value},{value}\n")))).Cells.Length);
}
