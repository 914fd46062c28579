using Microsoft.ML.Data;
using UnitMf.ML.Tests.Attributes;
using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Evaluation;

public class NewcomerSplitTests
{
    [Theory, InlineData(true), InlineData(false)]
    public void Each_id_is_held_out_once_with_all_of_its_cells(bool users)
    {
        SplitProtocol protocol = users ? SplitProtocol.NewUsers(4) : SplitProtocol.NewItems(4);

        var splits = Ml.Data.SplitCells(Firm.Train.AsView(), protocol, seed: 3)
            .Select(split => (Train: Ids(split.TrainSet), Test: Ids(split.TestSet))).ToArray();

        string[] all = Ids(Firm.Train.AsView());
        Assert.Equal(all.Order(), splits.SelectMany(split => split.Test).Order());
        Assert.All(splits, split => Assert.Equal(all.Where(id => !split.Test.Contains(id)), split.Train));
        Assert.All(splits, split => Assert.Equal(all.Distinct().Count() / 4, split.Test.Distinct().Count()));
        Assert.NotEqual(splits[0].Test, Ids(Ml.Data.SplitCells(Firm.Train.AsView(), protocol, seed: 4)[0].TestSet));
        Assert.Equal($"4-fold cross-validation on new {(users ? "users" : "items")}", $"{protocol}");

        string[] Ids(IDataView cells) => [.. cells.GetColumn<string>(users ? "User" : "Item")];
    }

    [Fact]
    public void Too_few_ids_or_folds_are_refused()
    {
        AssertRefused(
            () => Ml.Data.SplitCells(Firm.Train.AsView(), SplitProtocol.NewItems(25)), "its own item", "fewer folds");
        AssertRefused(() => SplitProtocol.NewUsers(1), "numberOfFolds");
    }

    [Fact]
    public void A_comparison_gives_attributes_to_those_that_can_use_them_and_names_the_others()
    {
        var options =
            new UnitMfComparisonOptions { Protocol = SplitProtocol.NewUsers(2), UserAttributes = Firm.People.AsView() };
        IEnumerable<UnitMfMethod> methods =
            Ml.Regression.UnitMfMethods(options).Where(
                method => method.Name is "Biases" or "SMF-paper" or "EMF" or "SMF");

        UnitMfComparison comparison = Ml.Regression.CompareUnitMf(Firm.Train.AsView(), methods, options);

        Assert.All(["SMF", "EMF"], name => Assert.InRange(Rmse(name), 0, 0.7 * Rmse("Biases")));
        Assert.Contains("cannot use attributes, and ran without them: Biases, SMF-paper.", comparison.ToMarkdown());

        double Rmse(string name) => comparison[name].Test(metrics => metrics.RootMeanSquaredError).Mean;
    }
}
