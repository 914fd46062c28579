using Microsoft.ML.Runtime;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Hard;

/// <summary>The solver ends at the good solution, and not at one that merely stands still.</summary>
public class ConvergenceTests
{
    [Theory, InlineData(null), InlineData(21)]
    public void A_high_rank_is_found_from_hardly_more_cells_than_parameters(int? rank)
    {
        (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(400, 200, 44, [1000]) { Factors = 20 }.Draw(1);

        UnitMfModelParameters model = Fit(Smf, known.AsRows(), options => options.Rank = rank);

        Assert.Equal(21, model.Rank);
        Assert.InRange(model.Rmse(untried.AsRates()), 0, 0.04);
    }

    [Fact]
    public void Added_factors_do_not_spend_sweeps_on_fitting_noise_and_unlearning_it()
    {
        // If added factors start under a quarter of the noise, this takes 37 sweeps.
        var planted = Synthetic.Plant(Smf, users: 1200, items: 130, rank: 27, density: 0.8, trials: [12]);

        UnitMfModelParameters model = Fit(Smf, planted.Train);

        Assert.InRange(model.Rank, 26, 32);
        Assert.InRange(model.LossPerIteration.Count, 1, 30);
    }

    [Fact]
    public void Many_users_of_few_items_with_little_noise_converge()
    {
        var recipe = new PlantedRates(Users: 3000, Items: 20, CellsPerUser: 11, [100]) { Factors = 8 };

        Assert.All([1, 2], seed => Assert.True(Fit(Smf, recipe.Draw(seed).Known.AsRows()).Converged));
    }

    [Fact]
    public void EMF_keeps_the_skills_that_eight_cells_a_user_show()
    {
        var recipe = new PlantedRates(1000, 50, 8, [.. Enumerable.Range(5, 56)]) { IsLinear = true };

        // If the other side's covariances count in full, though constraints cut them, EMF is 8% behind.
        double ratio = Enumerable.Range(201, 4).Select(recipe.Draw).Average(cells =>
            Fit(Emf, cells.Known.AsRows(), UseTrials).Rmse(cells.Untried.AsRates())
            / Fit(Smf, cells.Known.AsRows(), UseTrials).Rmse(cells.Untried.AsRates()));

        Assert.InRange(ratio, 0, 1.03);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_fit_that_does_not_converge_says_so(string method)
    {
        var ml = new MLContext();
        List<string> warnings = [];
        ml.Log += (_, entry) => warnings.AddRange(entry.Kind == ChannelMessageKind.Warning ? [entry.RawMessage] : []);

        UnitMfModelParameters model = Fit(method, Planted.Train, each => each.MaximumNumberOfIterations = 4, ml: ml);

        Assert.Contains("did not converge in 4 iterations", Assert.Single(warnings));
        Assert.Equal([new(CautionKind.NotConverged, warnings[0])], model.SaveAndLoad().Cautions);
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void A_chain_of_warm_starts_through_saved_models_ends_near_a_cold_fit(string method)
    {
        (PlantedCell[] known, PlantedCell[] untried) = new PlantedRates(300, 50, 20, [100]) { Factors = 5 }.Draw(1);
        UnitMfModelParameters? model = null;

        for (int left = 19; left >= 0; left--)
        {
            model = Fit(method, known[..(int)(known.Length / Math.Pow(1.07, left))].AsRows(), earlier: model)
                .SaveAndLoad();
        }

        Assert.Equal(1.07, model!.State.Intake.WarmGrowth, tolerance: 0.001);
        Assert.InRange(model.Rmse(untried.AsRates()), 0, 1.03 * Fit(method, known.AsRows()).Rmse(untried.AsRates()));
    }
}
