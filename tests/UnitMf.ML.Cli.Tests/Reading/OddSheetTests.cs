namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Totals, traits, words and quotes, and the ids that only look like them.</summary>
public sealed class OddSheetTests : ReadingTest
{
    private const string Ads = "ad,placement,clicks,impressions\na,x,5,100\na,y,1,100\nb,x,9,100\nb,y,3,100\n";
    private const string AdCells = "a x .05, a y .01, b x .09, b y .03";
    private const string Sheet = "who,x,y\na,0.1,0.9\nb,0.3,0.5\n", SheetCells = "a x .1, a y .9, b x .3, b y .5";

    [Theory]
    [InlineData("Total,x,14,200\nTotal,y,4,200\n")]
    [InlineData("All campaigns,x,14,200\nAll campaigns,y,4,200\n")]
    [InlineData("a,NULL,6,200\nb,NULL,12,200\nNULL,NULL,18,400\n")]
    [InlineData("a,a Total,7,300\nb,Subtotal,13,300\n")]
    [InlineData("Total: Search, --,19,500\nGrand Total,19\n")]
    [InlineData("a,All,7,300\nAll,All,19,500\n")]
    public void Lines_of_totals_are_left_out(string lines) => AssertCells(Save(Ads + lines), "", AdCells, " of totals");

    [Theory]
    [InlineData("All,0.25,0.6\n")]
    [InlineData("Team A total,0.4,1.4\nClass average,0.2,0.7\n")]
    [InlineData("min,0.1,0.5\nmax,0.3,0.9\nstd,0.1,0.2\ncount,2,2\n")]
    [InlineData("Mean of both raters,0.2,0.7\n")]
    [InlineData("Gesamtergebnis,0.2,0.7\n")]
    public void Rows_of_totals_are_left_out(string rows) =>
        AssertCells(Save(Sheet + rows), "", SheetCells, " of totals");

    [Theory]
    [InlineData(Ads + "Total,x,2,100\nTotal,y,8,100\n", "", AdCells + ", Total x .02, Total y .08", "--drop-ids")]
    [InlineData(Ads + "Total,x,2,100\nTotal,y,8,100\n", "--drop-ids Total", AdCells, "2 lines of dropped ids")]
    [InlineData(Ads + "Total,x,14,200\n", "--keep Total", AdCells + ", Total x .07", "skipped nothing")]
    [InlineData(Sheet + "All,0.2,0.7\n", "--keep All", SheetCells + ", All x .2, All y .7", "skipped nothing")]
    [InlineData(Sheet + "All,1,0\nMax,1,1\n", "", SheetCells + ", All x 1, All y 0, Max x 1, Max y 1", "--drop-ids")]
    [InlineData(",Sum 41,y\na,0.1,0.9\nb,0.3,0.5\n", "", "a Sum 41 .1, a y .9, b Sum 41 .3, b y .5", "nothing")]
    [InlineData(",x mean,y mean\na,0.1,0.9\n", "--wide", "a x mean .1, a y mean .9", "skipped nothing")]
    public void Ids_that_sound_like_totals_can_stay(string file, string flags, string cells, string said) =>
        AssertCells(Save(file), flags, cells, said);

    [Theory]
    [InlineData(",Q1,,Q2,\nwho,x,y,x,y\na,0.1,0.2,0.3,1\n", "a Q1 x .1, a Q1 y .2, a Q2 x .3, a Q2 y 1", "nothing")]
    [InlineData(
        "who,Q1,,Q2,\n,x,y,x,y\na,0.1,0.2,0.3,1\nb,,,,0\n", "a Q1 x .1, a Q1 y .2, a Q2 x .3, a Q2 y 1, b Q2 y 0", "")]
    [InlineData("dept,x,x,y\nyear,25,26,25\nwho,,,\na,0.1,0.2,1\n", "a x 25 .1, a x 26 .2, a y 25 1", "nothing")]
    [InlineData("Rates\nstudent,x,y\nnew,,\na,0.1,0.9\nb,0.3,0.5\n", SheetCells, "1 line above the header")]
    [InlineData("department,a,b\nx,0.1,0.3\ny,0.9,0.5\n", SheetCells, "items down and 2 users across")]
    [InlineData(",x,y,z\na,1,1,\nb,1,0,1\nnew,,,\nc,0,,\n", "a x 1, a y 1, b x 1, b y 0, b z 1, c x 0", "nothing")]
    [InlineData("Rates,all\nland,2025,2026\na,0.1,1\nb,0,\n", "a 2025 .1, a 2026 1, b 2025 0", "1 line above")]
    [InlineData("x y\na 1 0\nb 0 1\n", "a x 1, a y 0, b x 0, b y 1", "nothing")]
    [InlineData(",x,y\na,yes,no\nb,no,\n", "a x 1, a y 0, b x 0", "skipped nothing")]
    [InlineData(
        "who,on,x,y,z\na,1,0.1,0.2,\nb,0,,,0.3\nc,1,,,\n", "a on 1, b on 0, c on 1, a x .1, a y .2, b z .3", "only 0")]
    public void Wide_sheets_come_in_many_forms(string file, string cells, string said) =>
        AssertCells(Save(file), "", cells, said);

    [Theory]
    [InlineData("who,x,pay,y\na,0.1,70,0.9\nb,0.3,80,0.5\n", "Other columns", "--drop-columns pay", SheetCells)]
    [InlineData(",x,y\nPoints possible,10,50\na,1,55\n", "outside its points", "--clip", "a x .1, a y 1")]
    [InlineData(",x,y\nPoints possible,10,50\na,1,EX\nb,,5\n", "not a number", "--skip-words ex", "a x .1, b y .1")]
    [InlineData("ad,item,clicks,shown\na,x,5,100\n", "could be successes", "--trials shown", "a x .05")]
    [InlineData("ad,item,clicks,shown\na,x,5,100\n", "or usage counts", "--count clicks", "a x 1")]
    [InlineData("user,item,value\na,\"x,1\nb,y\",0\n", "form of a row", "--no-quotes", "a \"x 1, b y\" 0")]
    [InlineData("user,item,value\na,\"x,1\nb,y\",0\n", "form of a row", "--quotes", "a x,1\nb,y 0")]
    [InlineData(
        "user,item,status\na,x,won\na,x,lost\na,x,open\na,x,WON\nb,x,void\n",
        "\"won\", \"lost\", \"open\", \"void\".",
        "--skip-words open,void --success-words won --failure-words lost",
        "a x .6666667")]
    public void A_refusal_names_a_flag_that_works(string file, string cause, string cure, string cells)
    {
        AssertRefused(Bytes.Utf8(file), "", cause, Split(cure)[0]);
        AssertCells(Save(file), cure, cells);
    }

    [Theory]
    [InlineData(",mean,mean,max,max\nitem,x,y,x,y\nuser,,,,\na,0,1,0,1\n", "several measures")]
    [InlineData("[{\"user\":1}]", "one JSON document")]
    [InlineData("{\"user\":1,\"item\":2,\"value\":1}\n{\"user\":1,\"it", "line 2: the line is not one whole")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 0.5\n", "has 1 entries, and declares 2")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 0.5\n", "line 3: this is no entry")]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n", "only real and integer")]
    [InlineData("user,item,value\n1,x,0,5\n2,x,0,25\n", "has 4 fields")]
    [InlineData("user,item,score,out of\na,x,3,0\n", "is no number of points")]
    [InlineData(",x,y,z\nPoints possible,10 pts,5,5\na,3,0,1\n", "line 2, column 2 (\"x\"): this is no number")]
    public void What_has_no_sure_reading_is_refused(string file, string cause) =>
        AssertRefused(Bytes.Utf8(file), "", cause);

    [Theory]
    [InlineData("student,course,score,p,q,r\na,x,0.5,0,1,0\nb,y,1,1,1,1\n")]
    [InlineData("userId,movieId,rating,p,q,r\na,x,0.5,0,1,0\nb,y,1,1,1,1\n")]
    [InlineData("item,user,value,p,q,r\nx,a,0.5,0,1,0\ny,b,1,1,1,1\n")]
    [InlineData("user,item,value,max points\na,x,0.5,20\nb,y,1,10\n")]
    public void Further_columns_of_numbers_change_no_plain_file(string file) =>
        AssertCells(Save(file), "", "a x .5, b y 1");

    [Fact]
    public void Points_far_below_the_header_are_refused() => AssertRefused(
        Bytes.Utf8($",x,y\n{string.Concat(Enumerable.Range(0, 300).Select(n => $"u{n},1,2\n"))}Max points,2,2\n"),
        "--scale 0-100",
        "line 302",
        "below the header");

    [Fact]
    public void Columns_are_dropped_by_name_number_or_pattern()
    {
        string file = Save("who,x,n 1,n 2,y,z\na,0.1,1,1,0.9,1\nb,0.3,1,1,0.5,1\n");

        AssertCells(file, "--drop-columns n* --drop-columns 6", SheetCells, "columns \"n 1\", \"n 2\", \"z\"");
        Assert.Contains("no column \"w\"", Refuse("train", file, "--model", Model, "--drop-columns", "z,w"));
    }

    [Fact]
    public void Dropping_every_column_of_a_sheet_is_refused() =>
        AssertRefused(Bytes.Utf8(Sheet), "--drop-ids x,y", "none of the sheet's columns");

    [Fact]
    public void A_zip_of_several_files_asks_which()
    {
        byte[] zip = Tables.Zip(("README", [1]), ("data/a.csv", Bytes.Utf8(Sheet)), ("__MACOSX/a.csv", [1]));

        AssertRefused(zip, "", "\"README\", \"data/a.csv\". Choose one with --sheet");
        AssertCells(Save(zip), "--sheet a.csv", SheetCells);
    }

    [Fact]
    public void JSON_may_bring_a_key_late_and_have_NaN() => AssertCells(
        Save("{\"who\":\"a\",\"x\":0.1,\"y\":NaN}\n\n{\"who\":\"NaN\",\"z\":1}\n"),
        "",
        "a x .1, NaN z 1",
        "1 empty line");
}
