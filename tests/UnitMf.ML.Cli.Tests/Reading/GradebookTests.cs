namespace UnitMf.ML.Cli.Tests.Reading;

/// <summary>Maxima, namesakes, averages and levels, as gradebooks and skills matrices have them.</summary>
public sealed class GradebookTests : ReadingTest
{
    [Theory, InlineData(""), InlineData("--scale 0-100")]
    public void Columns_of_maxima_are_no_items(string flags) => AssertCells(
        Export("max-columns.csv"), flags, "Ila Essay .8, Bo Essay .5, Tam Essay 1, Ila Lab .75, Bo Lab 1, Tam Lab .25");

    [Theory]
    [InlineData("Essay,Essay Max,Lab,Lab Max"), InlineData("Essay,max_essay,Lab,max_lab")]
    [InlineData("Essay,Out of,Lab,Out of"), InlineData("Essay,Max,Lab,Max.1")]
    [InlineData("Essay,Essay (points possible),Lab,Lab (points possible)")]
    public void A_column_of_maxima_has_many_names(string names) => AssertCells(
        Save($"student,{names}\na,8,10,30,40\nb,,10,10,50\n"),
        "",
        "a Essay .8, a Lab .75, b Lab .2",
        "skipped nothing");

    [Theory]
    [InlineData("{0} ({1} pts)"), InlineData("{0} (out of {1})"), InlineData("{0} /{1}"), InlineData("{0} (max {1})")]
    [InlineData("{0} ({1})"), InlineData("{0}/{1}"), InlineData("{0} [Total Pts: {1} Score] |7781")]
    [InlineData("{0} Points Grade <Numeric MaxPoints:{1} Weight:5>"), InlineData("{0} 1 /{1}.00")]
    public void A_maximum_may_stand_in_a_heading(string form)
    {
        (string essay, string lab) = (string.Format(null, form, "Essay", 10), string.Format(null, form, "Lab", 40));

        AssertCells(
            Save($"student,{essay},{lab}\na,8,30\nb,5,\n"),
            "",
            $"a {essay} .8, a {lab} .75, b {essay} .5",
            "its heading");
    }

    [Theory]
    [InlineData("who,Heat (1995),Up (2009)\na,5,3\n", "--scale 1-5", "a Heat (1995) 1, a Up (2009) .5")]
    [InlineData("who,A (10 pts),B (10 pts)\na,85,50\n", "--scale 0-100", "a A (10 pts) .85, a B (10 pts) .5")]
    [InlineData("who,A (10 pts),B (10 pts)\na,0.8,1\n", "", "a A (10 pts) .8, a B (10 pts) 1")]
    [InlineData("who,Pro,Pro Max\na,5,3\nb,1,5\n", "--scale 1-5", "a Pro 1, a Pro Max .5, b Pro 0, b Pro Max 1")]
    [InlineData("user,item,score,max\na,x,3,4\na,y,5,10\n", "", "a x .75, a y .5")]
    public void Only_what_the_marks_bear_out_is_a_maximum(string file, string flags, string cells) =>
        AssertCells(Save(file), flags, cells);

    [Fact]
    public void Marks_with_a_maximum_may_stand_left_of_the_ids() => AssertCells(
        Save("Lab Max,Lab,Essay Max,Essay,student\n40,30,10,8,a\n40,10,10,,b\n"),
        "",
        "a Essay .8, a Lab .75, b Lab .25");

    [Fact]
    public void Remarks_beside_each_mark_leave_a_gradebook_wide() => AssertCells(
        Save("Name,SID,Email,HW,HW - Max Points,HW - Lateness,Lab,Lab - Max Points,Lab - Lateness,Late in all\n" +
            "a,17,a@example.org,8,10,00:00:00,1,4,00:10:00,00:10:00\n" +
            "b,18,b@example.org,5,10,00:00:00,2,4,00:00:00,00:00:00\n"),
        "",
        "a HW .8, a Lab .25, b HW .5, b Lab .5");

    [Theory, InlineData(5, 2, ""), InlineData(1, 5, ", a Grade/5.00 .2, b Grade/5.00 1")]
    public void A_grade_is_no_item_if_it_sums_up_the_questions(int first, int second, string more) => AssertCells(
        Save($"student,Grade/5.00,Q1 /1.00,Q2 /2.00,Q3 /2.00\na,{first},1,2,2\nb,{second},1,0,1\n"),
        "",
        $"a Q1 /1.00 1, a Q2 /2.00 1, a Q3 /2.00 1, b Q1 /1.00 1, b Q2 /2.00 0, b Q3 /2.00 .5{more}");

    [Fact]
    public void A_sheet_without_numbers_is_told_what_it_has() =>
        AssertRefused(Bytes.Utf8("student,Essay,Lab\na,8/10,3/4\nb,5/10,1/4\n"), "--wide", "text such as \"3/4\"");

    [Fact]
    public void Marks_without_a_maximum_beside_others_are_refused() => AssertRefused(
        Bytes.Utf8("student,A (10 pts),B (5 pts),C\na,8,4,3\n"), "", "has no maximum", "--drop-columns \"C\"");

    [Fact]
    public void Namesakes_do_not_become_one()
    {
        AssertRefused(
            File.ReadAllBytes(Export("same-surname.csv")), "--wide", "\"Varga\" is on line 2 too", "--user \"Email\"");
        Assert.Equal(
            4, Read(Export("same-surname.csv"), "--wide --user Email").Cells.CountBy(cell => cell.User).Count());
        Assert.Contains(
            "count as those of one user: \"Varga\"", Read(Export("same-surname.csv"), "--wide --user Surname").Said);
    }

    [Fact]
    public void Namesakes_are_found_far_down_a_sheet() => AssertRefused(
        Bytes.Utf8("Student,ID,p,q\n" + string.Concat(Enumerable.Range(0, 301).Select(n => $"s{n % 300},{n},1,0.5\n"))),
        "",
        "line 302",
        "--user \"ID\"");

    [Fact]
    public void One_user_may_be_measured_on_several_lines() => AssertCells(
        Save("who,term,p,q\na,spring,1,0.5\na,autumn,0,\n"),
        "--wide",
        "a p 1, a p 0, a q .5",
        "Warning: several lines");

    [Fact]
    public void An_average_without_an_id_is_no_user() => AssertCells(
        Export("average-row-na.csv"),
        "--user Email --wide",
        "s1@example.org T1 1, s1@example.org T2 .5, s2@example.org T1 0, s2@example.org T2 .5, " +
        "s3@example.org T1 .5, s3@example.org T2 .2",
        "1 line of totals");

    [Theory]
    [InlineData("user,item,value,note\na,x,0.5,\n-,-,0.5,Mean\n", "a x .5")]
    [InlineData("group,user,item,value\nAll,NA,x,0.5\nTotal,NA,y,1\n", "NA x .5, NA y 1")]
    public void A_line_is_a_total_only_if_it_lacks_all_ids(string file, string cells) =>
        AssertCells(Save(file), "", cells);

    [Fact]
    public void Levels_are_named_and_then_ordered_and_remembered()
    {
        string file = Export("level-words.csv");
        AssertRefused(File.ReadAllBytes(file), "--wide", "\"Beginner\", \"Expert\", \"Intermediate\"", "--levels");

        AssertCells(
            file,
            "--levels beginner,Intermediate,Expert",
            "Ila lathe 0, Ila press 1, Ila paint .5, Bo lathe 1, Bo paint 0, Tam lathe .5, Tam press .5, Tam paint 1");
        Succeed("train", file, "--model", Model, "--levels", "Beginner,Intermediate,Expert");
        AssertCells(Save("employee,lathe,press\nEli,Intermediate,\n"), "", "Eli lathe .5", model: Model);
    }

    [Fact]
    public void Levels_win_over_the_usual_words_for_outcomes() => AssertCells(
        Save("user,item,score\na,x,F\na,y,A\nb,x,C\n"), "--levels F,C,A", "a x 0, a y 1, b x .5", "one line a cell");

    [Fact]
    public void A_number_beside_levels_does_not_make_them_traits() => AssertRefused(
        Bytes.Utf8("who,p,q,r,years\na,Low,High,Low,3\nb,High,Medium,Low,5\n"),
        "--wide",
        "--levels \"Low,Medium,High\"");

    [Theory, InlineData("low"), InlineData("low,Low"), InlineData("low,,high")]
    public void Levels_must_differ(string levels) =>
        Assert.Contains("each once", Refuse("train", Export("level-words.csv"), "--model", Model, "--levels", levels));
}
