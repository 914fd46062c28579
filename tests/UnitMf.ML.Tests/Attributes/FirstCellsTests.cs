using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Attributes.Firm;

namespace UnitMf.ML.Tests.Attributes;

/// <summary>A fold-in gives its first cells to an id that the model has from attributes alone.</summary>
public class FirstCellsTests
{
    private const string Hire = "110", NewTeam = "27";

    private static readonly Lazy<UnitMfModelParameters> s_model =
        new(() => Fitting.Fit(Fitting.Smf, Train, With(People.AsView(), Teams.AsView())));

    private static UnitMfModelParameters Model => s_model.Value;

    [Fact]
    public void The_hire_moves_toward_the_cells_and_nobody_else_does()
    {
        UnitMfModelParameters folded = Model.FoldInUser(Hire, [new("1", 0.02), new(NewTeam, 0.02)]);

        Assert.InRange(folded.Predict(Hire, "1"), 0.02, Model.Predict(Hire, "1") - 0.01);
        Assert.All(Model.Users.Except([Hire]), user =>
            Assert.Equal(Model.RecommendItems(user, Items), folded.RecommendItems(user, Items)));
    }

    [Fact]
    public void An_item_does_so_too_among_many_outcomes()
    {
        UnitMfModelParameters folded = Model.FoldIn([new("1", NewTeam, 0.02), new("2", NewTeam, 0.02)]);

        Assert.InRange(folded.Predict("1", NewTeam), 0.02, Model.Predict("1", NewTeam) - 0.01);
        Assert.Equal(Model.Predict("1", "1"), folded.Predict("1", "1"));
    }

    [Fact]
    public void A_hire_stands_still_while_a_new_item_is_folded_in() => Assert.Equal(
        Model.Predict(Hire, "1"), Model.FoldInItem("new", [new(Hire, 0.02), new("1", 0.9)]).Predict(Hire, "1"));

    [Fact]
    public void Later_cells_need_an_update()
    {
        UnitMfModelParameters folded = Model.FoldInUser(Hire, [new("1", 0.5)]);

        Assert.Contains(
            "Update", Assert.Throws<ArgumentException>(() => folded.FoldInUser(Hire, [new("2", 0.5)])).Message);
        Assert.Contains("Update", Assert.Throws<ArgumentException>(() => folded.FoldIn([new(Hire, "2", 0.5)])).Message);
    }
}
