using System.Globalization;
using MathNet.Numerics.Distributions;
using UnitMf.ML.Models;

namespace UnitMf.ML.Tests.Answers;

public sealed class ExplainTests
{
    public static TheoryData<string, string> Pairs => new()
    {
        { "u0", "i0" },
        { "u5", "i3" },
        { "stranger", "i3" },
        { "u5", "stranger" },
        { "stranger", "stranger" },
    };

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Emf_parts_sum_to_the_score(string user, string item)
    {
        // With more ids than the fallback samples, so that the parts must use its sample to add up.
        EmfModelParameters model = RandomModels.Emf(700, 600, rank: 5);

        EmfExplanation why = model.Explain(user, item);

        Assert.Equal(model.Predict(user, item), why.Score);
        Assert.Equal(why.Score, why.BaseLevel + why.Skills.Sum(skill => skill.Contribution), 2e-7);
    }

    [Fact]
    public void Emf_parts_and_profiles_are_the_parameters()
    {
        EmfModelParameters model = RandomModels.Emf(9, 6, rank: 5);

        var why = Assert.IsType<EmfExplanation>(((UnitMfModelParameters)model).Explain("u5", "i3"));

        Assert.Equal(model.GetBias("u5"), why.BaseLevel);
        Assert.Equal(model.GetSkills("u5"), why.Skills.Select(skill => skill.Level));
        Assert.Equal(model.GetItemWeights("i3"), why.Skills.Select(skill => skill.Need));
        Assert.Equal(
            why.Score, model.GetSkillProfile("u5").Zip(model.GetItemWeights("i3"), (s, z) => s * z).Sum(), 1e-6);
    }

    [Fact]
    public void Smf_score_is_the_chance_that_quality_passes_the_threshold()
    {
        SmfModelParameters model = RandomModels.Smf(9, 6, rank: 5, sigma: 0.7);

        SmfExplanation why = model.Explain("u5", "i3");

        Assert.Equal(model.GetThreshold("i3"), why.Threshold);
        Assert.Equal(why.Score, 1 - Normal.CDF(why.ExpectedQuality!.Value, why.Sigma, why.Threshold!.Value), 1e-7);
    }

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Evidence_counts_the_training_cells(string user, string item)
    {
        SmfModelParameters model = RandomModels.Smf(10, 7, rank: 2);
        var cells = RandomModels.SeenPairs(10, 7).Select(p => (User: $"u{p.User}", Item: $"i{p.Item}")).ToList();

        SmfExplanation why = model.Explain(user, item);

        Assert.Equal((user != "stranger", item != "stranger"), (why.IsUserKnown, why.IsItemKnown));
        Assert.Equal((why.IsUserKnown, why.IsItemKnown), (model.ContainsUser(user), model.ContainsItem(item)));
        Assert.Equal(user == "stranger" || item == "stranger", why.IsFallback);
        Assert.Equal((why.IsFallback, !why.IsItemKnown), (why.ExpectedQuality is null, why.Threshold is null));
        Assert.Equal(cells.Count(cell => cell.User == user), why.UserCellCount);
        Assert.Equal(cells.Count(cell => cell.Item == item), why.ItemCellCount);
        Assert.Equal(cells.Count(cell => cell == (user, item)), why.PairCellCount);
    }

    [Fact]
    public void A_skill_is_named_by_the_items_that_need_it_most()
    {
        FactorTable needs = new(4, [0.5f, 0.5f, 0, 0, 0.625f, 0.125f, 0.25f, 0, 0.125f, 0, 0.875f, 0], new float[3]);
        var model = new EmfModelParameters(RandomModels.State(new FactorTable(count: 1, rank: 4), needs));

        Assert.Equal(["i1, i0", "i0", "i2", "no item"], model.SkillNames);
        Assert.Equal(model.SkillNames, model.Explain("u0", "?").SkillNames);
    }

    [Fact]
    public void The_text_lists_the_largest_parts_first_in_any_locale()
    {
        var model = new EmfModelParameters(RandomModels.State(
            new FactorTable(3, [0.25f, 0, 0.5f], [0.25f]), new FactorTable(3, [0.5f, 0.125f, 0.375f], [0])));
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;

        Assert.Equal(
            [
                "u0 on i0: 0.562",
                "  0.250 base level",
                "+ 0.188 skill for i0 (3): level 0.500 x need 0.375",
                "+ 0.125 skill for i0: level 0.250 x need 0.500",
                "Rests on 2 cells of the user, 2 cells of the item and 2 cells of this pair.",
            ],
            model.Explain("u0", "i0").ToString().Split('\n'));
    }
}
