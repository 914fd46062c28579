using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Tests.Variational;

/// <summary>Runs either model's default solver through the public API.</summary>
internal static class Fitting
{
    public const string Smf = "Smf.Variational";
    public const string Emf = "Emf.Variational";

    public static TheoryData<string> Both => [Smf, Emf];

    /// <summary>Both methods, each with a switch on and off.</summary>
    public static TheoryData<string, bool> BothWays =>
        new() { { Smf, true }, { Smf, false }, { Emf, true }, { Emf, false } };

    /// <summary>Fits a model: from the earlier one if there is one, or else from nothing.</summary>
    public static UnitMfModelParameters Fit(
        string method,
        IEnumerable<Row> cells,
        Action<FactorizationOptions>? configure = null,
        UnitMfModelParameters? earlier = null,
        MLContext? ml = null)
    {
        var trainer = Method.Named(method).Create(options => configure?.Invoke((FactorizationOptions)options), ml);
        ITransformer fitted = (trainer, earlier) switch
        {
            (_, null) => trainer.Fit(cells.AsView()),
            (SmfTrainer smf, _) => smf.Fit(cells.AsView(), earlier),
            _ => ((EmfTrainer)trainer).Fit(cells.AsView(), earlier),
        };
        return fitted.GetUnitMfModel();
    }

    public static void UseTrials(FactorizationOptions options) => options.TrialsColumnName = nameof(Row.Trials);

    public static void UsePureScore(FactorizationOptions options) =>
        (options.TrialsColumnName, ((IVariationalOptions)options).UseOwnRecord) = (nameof(Row.Trials), false);

    public static UnitMfOutcome[] AsOutcomes(this IEnumerable<Row> cells) =>
        [.. cells.Select(cell => new UnitMfOutcome(cell.User, cell.Item, cell.Label, cell.Trials))];

    public static Row[] AsRows(this IEnumerable<PlantedCell> cells) =>
        [.. cells.Select(cell => new Row(cell.User, cell.Item, cell.Label, cell.Trials))];

    /// <summary>The cells with their true rates in place of their values.</summary>
    public static Row[] AsRates(this IEnumerable<PlantedCell> cells) =>
        [.. cells.Select(cell => new Row(cell.User, cell.Item, (float)cell.Rate))];

    public static double Rmse(this UnitMfModelParameters model, IEnumerable<Row> cells) =>
        Math.Sqrt(cells.Average(cell => Math.Pow(model.Predict(cell.User, cell.Item) - cell.Label, 2)));

    public static UnitMfModelParameters SaveAndLoad(this UnitMfModelParameters model) =>
        Views.Ml.Model.CreateUnitMfTransformer(model, Planted.Test.AsView().Schema).Reload().GetUnitMfModel();

    /// <summary>Folds in each user of the cells, one after another.</summary>
    public static UnitMfModelParameters FoldInUsers(this UnitMfModelParameters model, IEnumerable<Row> cells) =>
        cells.GroupBy(cell => cell.User, cell => new UnitMfObservation(cell.Item, cell.Label, cell.Trials))
            .Aggregate(model, (extended, user) => extended.FoldInUser(user.Key, user));

    /// <summary>Folds in each item of the cells, one after another.</summary>
    public static UnitMfModelParameters FoldInItems(this UnitMfModelParameters model, IEnumerable<Row> cells) =>
        cells.GroupBy(cell => cell.Item, cell => new UnitMfObservation(cell.User, cell.Label, cell.Trials))
            .Aggregate(model, (extended, item) => extended.FoldInItem(item.Key, item));
}
