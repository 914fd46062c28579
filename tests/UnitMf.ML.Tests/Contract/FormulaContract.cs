using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Tests.Contract;

/// <summary>Whichever solver fitted them, the public parameters are the paper's.</summary>
public class FormulaContract
{
    [Theory]
    [InlineData("Smf.Variational")]
    [InlineData("Smf.Paper")]
    public void An_SMF_score_is_the_chance_that_quality_passes_the_threshold(string method)
    {
        var model = (SmfModelParameters)Method.Named(method).Fitted.Reload().GetUnitMfModel();

        Assert.All(Planted.Train.Concat(Planted.Test), row =>
        {
            double quality = Dot(model.GetUserFactors(row.User), model.GetItemFactors(row.Item));
            double survival = 1 - Normal.CDF(quality, model.Sigma, model.GetThreshold(row.Item));
            Assert.Equal(survival, model.Predict(row.User, row.Item), tolerance: 1e-7);
        });
    }

    [Theory]
    [InlineData("Emf.Variational")]
    [InlineData("Emf.Paper")]
    public void An_EMF_score_is_the_bias_plus_the_weighted_skills(string method)
    {
        var model = (EmfModelParameters)Method.Named(method).Fitted.Reload().GetUnitMfModel();

        Assert.All(Planted.Train.Concat(Planted.Test), row => Assert.Equal(
            (float)(model.GetBias(row.User) + Dot(model.GetSkills(row.User), model.GetItemWeights(row.Item))),
            model.Predict(row.User, row.Item)));
    }

    [Theory]
    [InlineData("Emf.Variational")]
    [InlineData("Emf.Paper")]
    public void EMF_s_constraints_hold_exactly_even_where_the_data_presses_on_them(string method)
    {
        IDataView zerosAndOnes = Planted.Train.Select(row => row with { Label = MathF.Round(row.Label) }).AsView();

        Assert.All([Method.Named(method).Fitted, Method.Named(method).Fit(zerosAndOnes)], fitted =>
        {
            var model = (EmfModelParameters)fitted.Model;
            Assert.All(model.Users, user =>
            {
                Assert.InRange(model.GetBias(user), 0, 1);
                Assert.All(model.GetSkills(user), skill => Assert.InRange(skill, 0, 1.0 - model.GetBias(user)));
            });
            Assert.All(model.Items, item =>
            {
                Assert.All(model.GetItemWeights(item), weight => Assert.InRange(weight, 0, 1));
                Assert.Equal(1, model.GetItemWeights(item).Sum(weight => (double)weight));
            });
        });
    }

    [Fact]
    public void A_caller_cannot_change_a_model_through_its_parameters()
    {
        var model = (SmfModelParameters)Method.Named("Smf.Paper").Fitted.Reload().GetUnitMfModel();
        float before = model.Predict("1", "1");

        Array.Clear((float[])model.GetUserFactors("1"));

        Assert.Equal(before, model.Predict("1", "1"));
        Assert.IsNotType<double[]>(model.LossPerIteration);
    }

    [Fact]
    public void The_parameters_of_an_unknown_id_are_refused()
    {
        var model = (SmfModelParameters)Method.Named("Smf.Paper").Fitted.Model;

        Views.AssertRefused(() => model.GetUserFactors("nobody"), "no user 'nobody'", "Users");
        Views.AssertRefused(() => model.GetThreshold("nothing"), "no item 'nothing'", "Items");
    }

    private static double Dot(IReadOnlyList<float> left, IReadOnlyList<float> right) =>
        left.Zip(right, (a, b) => (double)a * b).Sum();
}
