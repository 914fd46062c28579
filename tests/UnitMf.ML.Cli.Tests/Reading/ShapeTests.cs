using static UnitMf.ML.Cli.Tests.Support.Example;

namespace UnitMf.ML.Cli.Tests.Reading;

public sealed class ShapeTests : ReadingTest
{
    [Theory]
    [InlineData("user,item,successes,trials", "")]
    [InlineData("Ad,Placement,Clicks,Impressions", "")]
    [InlineData("Ad,Placement,Sum of Clicks,Sum - Impressions", "")]
    [InlineData("ad,placement,sum of clicks,SUM OF IMPRESSIONS", "")]
    [InlineData("artist,department,approved,claims", "")]
    [InlineData("who,what,good,all", "--user who --item 2 --successes GOOD --trials all")]
    public void Successes_and_trials_give_rates(string header, string flags) => Assert.Contains(
        "successes out of trials",
        AssertSameModel(WithTrials, Csv(header, c => $"{c.User},{c.Item},{c.Successes},{c.Trials}"), flags));

    [Fact]
    public void Counts_are_preferred_to_a_rounded_rate_beside_them() => Assert.Contains(
        "column \"ctr\"",
        AssertSameModel(WithTrials, Csv(
            "user,item,ctr,clicks,impressions", c => $"{c.User},{c.Item},{c.Value:F1},{c.Successes},{c.Trials}")));

    [Fact]
    public void A_value_that_agrees_with_its_counts_is_used() => AssertSameModel(
        WithTrials,
        Csv("user,item,value,successes,trials", c => $"{c.User},{c.Item},{c.Value},{c.Successes},{c.Trials}"));

    [Theory]
    [InlineData("user,item,outcome", "1", "0", "")]
    [InlineData("user,item,outcome", "1.0", "0.0", "")]
    [InlineData("student,skill,correct", "TRUE", "False", "")]
    [InlineData("user,item,approved", "yes", "no", "")]
    [InlineData("user,item,status", "Approved", "rejected", "")]
    [InlineData("user,item,label", "yes", "no", "")]
    [InlineData("user,item,ok", "1", "0", "--outcome ok")]
    public void A_log_gives_rates_with_trials(string header, string success, string failure, string flags) =>
        Assert.Contains("a log of outcomes", AssertSameModel(WithTrials, Log(header, success, failure), flags));

    [Fact]
    public void Usage_counts_give_shares_of_the_users_highest()
    {
        int Most(Claim cell) => Example.Cells.Where(c => c.User == cell.User).Max(c => c.Successes);
        string shares = Csv("user,item,value", c => $"{c.User},{c.Item},{(double)c.Successes / Most(c)}");
        string Counts(string header) => Csv(header, c => $"{c.User},{c.Item},{c.Successes}");

        Assert.Contains("usage counts", AssertSameModel(shares, Counts("listener,artist,plays")));
        AssertSameModel(shares, Counts("user,item,views"));
        AssertSameModel(shares, Counts("user,item,x"), "--count x");
        AssertSameModel(shares, Join(Wide("user", c => c.Successes)), "--usage");
    }

    [Theory]
    [InlineData("", "", "")]
    [InlineData("artist", "NA", "")]
    [InlineData("Who", "-", "Approval rates, 2026\n\n")]
    public void A_wide_sheet_gives_its_filled_cells(string corner, string blank, string title) => Assert.Contains(
        "a wide sheet with users down and 4 items across",
        AssertSameModel(Plain, title + Join(Wide(corner, c => c.Value, blank))));

    [Fact]
    public void A_wide_sheet_may_have_decimal_commas() =>
        AssertSameModel(Plain, Join(Wide("", c => c.Value), ';').Replace('.', ','));

    [Fact]
    public void A_wide_workbook_may_have_a_margin_and_totals()
    {
        object?[][] table = [.. Wide("", c => c.Value), ["Average", 0.5, 0.5, 0.5, 0.5]];
        string said = AssertSameModel(Plain, Bytes.Workbook(("Rates", [
            ["Rates", null, null, null, null, null, null],
            .. table.Select((row, index) => (object?[])[null, .. row, index == 0 ? "Total" : 3])])));
        Assert.Contains("1 line of totals, column \"Total\"", said);
    }

    [Fact]
    public void A_wide_sheet_may_have_line_numbers_and_remarks() => Assert.Contains(
        "columns \"No.\", \"Remarks\"",
        AssertSameModel(Plain, Join(Wide("Artist", c => c.Value).Select((row, index) =>
            (object?[])[index == 0 ? "No." : index, .. row, index == 0 ? "Remarks" : "checked"]))));

    [Fact]
    public void Scoring_a_wide_sheet_completes_it()
    {
        string sheet = Save(Join(Wide("", c => c.Value)), "wide.csv");
        Succeed("train", sheet, "--model", Model);
        Assert.Equal(
            Succeed("predict", Save(Pairs), "--model", Model).Output,
            Succeed("predict", sheet, "--model", Model).Output);
    }

    [Theory]
    [InlineData(0, 100, "--scale 0-100")]
    [InlineData(0, 100, "--scale 100")]
    [InlineData(1, 5, "--scale 1-5")]
    [InlineData(-10, 10, "--scale=-10..10")]
    public void A_scale_maps_values_to_the_unit_range(int low, int high, string flags) => AssertSameModel(
        Plain, Csv("user,item,rating", c => $"{c.User},{c.Item},{low + (c.Value * (high - low)):F2}"), flags);

    [Fact]
    public void A_model_remembers_the_id_columns_of_its_training_file()
    {
        string Named(string ids) => Save(Plain.Replace("user,item", ids));
        string Predict(string ids) => Succeed("predict", Named(ids), "--model", Model).Output;

        Succeed("train", Named("who,what"), "--model", Model, "--user", "who", "--item", "what");
        Assert.Equal(Predict("user,item"), Predict("who,what"));
        Assert.Equal(Predict("user,item"), Predict("user,What"));
        Assert.Contains("item \"what\"", Succeed("evaluate", Named("who,what"), "--model", Model).Error);

        Succeed("train", Named("item,user"), "--model", Model, "--user", "item", "--item", "user");
        Assert.StartsWith("user,item,score\nana,fx,", Predict("item,user"));
    }

    [Fact]
    public void A_file_may_lack_its_header() => AssertSameModel(Plain, Plain.Split('\n', 2)[1], "--no-header");

    [Fact]
    public void Trials_can_be_ignored() => AssertSameModel(Plain, WithTrials, "--no-trials");

    [Fact]
    public void Flags_settle_what_the_file_leaves_open()
    {
        AssertSameModel(Plain, Csv("user,item,value,score", c => $"{c.User},{c.Item},1,{c.Value}"), "--value score");
        string plays = Csv("user,item,plays", c => $"{c.User},{c.Item},{(c.Item == "fx" ? 1200 : c.Successes)}");
        AssertSameModel(plays, plays.Replace(',', ';').Replace("1200", "1.200"), "--decimal comma");
        AssertSameModel(Plain, Plain.Replace(',', ':'), "--separator :");
        AssertSameModel(
            Plain, Bytes.Workbook(("A", [["a", "b"], [1, 2]]), ("B", Wide("", c => c.Value))), "--sheet b");
    }

    [Fact]
    public void A_number_that_shows_as_007_is_the_id_007()
    {
        static string Text(string place, string text) => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>";
        byte[] workbook = Bytes.Edit(
            Bytes.Sheet($"<row r='1'>{Text("A1", "user")}{Text("B1", "item")}</row>" +
                "<row r='2'><c r='A2' s='1'><v>7</v></c><c r='B2'><v>7</v></c></row>"),
            "styles.xml",
            _ => "<styleSheet xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'>" +
                "<numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts><cellXfs><xf numFmtId='0' xfId='0'/>" +
                "<xf numFmtId='164' xfId='0' applyNumberFormat='1'/></cellXfs></styleSheet>");
        Succeed("train", Save(Plain), "--model", Model);
        Assert.StartsWith("user,item,score\n007,7,", Succeed("predict", Save(workbook), "--model", Model).Output);
    }
}
