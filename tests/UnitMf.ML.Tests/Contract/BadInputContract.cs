using System.Globalization;
using Microsoft.ML.Data;
using static UnitMf.ML.Tests.Contract.Views;

namespace UnitMf.ML.Tests.Contract;

/// <summary>
/// Each mistake gets an error that names the column, the row and value where there is one, and the cure.
/// </summary>
public class BadInputContract
{
    private static readonly Row s_good = new("ana", "fx", 0.5f);

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_bad_value_is_named_with_its_column_row_and_cure(string method)
    {
        Check(s_good with { Label = 1.01f }, "'Label' holds 1.01 ", "rescale");
        Check(s_good with { Label = -0.1f }, "'Label' holds -0.1 ", "rescale");
        Check(s_good with { Label = float.PositiveInfinity }, "'Label' holds Infinity ", "filter");
        Check(s_good with { Trials = 0.5f }, "'Trials' holds 0.5 ", "at least 1");
        Check(s_good with { Trials = float.NaN }, "'Trials' holds NaN ", "at least 1");
        Check(s_good with { Weight = -2 }, "'Weight' holds -2 ", "not negative");
        Check(s_good with { Weight = float.PositiveInfinity }, "'Weight' holds Infinity ", "finite");

        void Check(Row bad, string cause, string cure) => AssertRefused(
            () => Method.Named(method).Fit(new[] { s_good, s_good, bad }.AsView(), UseEveryColumn),
            [cause, "row 2", cure]);
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void Data_without_a_cell_is_refused(string method)
    {
        AssertRefused(() => Method.Named(method).Fit(Array.Empty<Row>().AsView()), "empty", "at least one row");
        AssertRefused(
            () => Method.Named(method).Fit(new[] { s_good with { Label = float.NaN } }.AsView()),
            "Every row was skipped",
            "1 with a NaN label");
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_missing_or_mistyped_column_is_refused_before_any_row_is_read(string method)
    {
        Check(
            options => options.LabelColumnName = "Rate", "label column 'Rate' is not in the data", "User, Item, Label");
        Check(options => options.UserColumnName = "user", "user column 'user' is not in the data", "right name");
        Check(options => options.ItemColumnName = "App", "item column 'App' is not in the data");
        Check(options => options.TrialsColumnName = "N", "trials column 'N' is not in the data");
        Check(options => options.ExampleWeightColumnName = "W", "weight column 'W' is not in the data");
        Check(options => options.LabelColumnName = "User", "label column 'User' has type String", "ConvertType");
        Check(options => options.LabelColumnName = "Key", "label column 'Key' has type Key<UInt32");
        Check(options => options.LabelColumnName = "Vector", "label column 'Vector' has type Vector<Single");
        Check(options => options.UserColumnName = "Label", "user column 'Label' has type Single", "as Int64");
        Check(options => options.TrialsColumnName = "Item", "trials column 'Item' has type String");
        Check(options => options.ExampleWeightColumnName = "Key", "weight column 'Key' has type Key<UInt32");

        void Check(Action<UnitMfOptions> mistake, params string[] fragments)
        {
            IEstimator<ITransformer> trainer = Method.Named(method).Create(mistake);
            IDataView unread = Ml.Data.LoadFromEnumerable(
                Planted.Test.Select<Row, OddColumns>(_ => throw new InvalidOperationException("A row was read.")));

            AssertRefused(() => trainer.Fit(unread), fragments);

            // A chain asks each estimator for its output schema before it fits the first, which here reads rows.
            AssertRefused(
                () => Ml.Transforms.Conversion.MapValueToKey("Other", "User").Append(trainer).Fit(unread), fragments);
        }
    }

    [Theory, MemberData(nameof(Method.All), MemberType = typeof(Method))]
    public void A_shared_option_out_of_range_is_refused_when_the_trainer_is_made(string method)
    {
        Check(options => options.NumberOfThreads = 0, "NumberOfThreads is '0'", "at least 1");
        Check(options => options.LabelColumnName = null!, "LabelColumnName", "a column's name");
        Check(options => options.TrialsColumnName = " ", "TrialsColumnName", "or null");
        Check(options => options.ItemColumnName = "User", "ItemColumnName is 'User'", "another column");

        void Check(Action<UnitMfOptions> mistake, params string[] fragments) =>
            AssertRefused(() => Method.Named(method).Create(mistake), fragments);
    }

    [Theory, MemberData(nameof(Method.Factorizations), MemberType = typeof(Method))]
    public void A_factorization_option_out_of_range_is_refused_when_the_trainer_is_made(string method)
    {
        Check(options => options.Rank = 0, "Rank is '0'", "from 1 to");
        Check(options => options.Rank = int.MaxValue, "Rank is '2147483647'");
        Check(options => options.MaximumNumberOfIterations = 0, "MaximumNumberOfIterations is '0'");
        Check(options => options.ConvergenceTolerance = double.NaN, "ConvergenceTolerance is 'NaN'");
        Check(options => options.UserRegularization = -0.5, "UserRegularization is '-0.5'");
        Check(options => options.ItemRegularization = double.PositiveInfinity, "ItemRegularization is 'Infinity'");

        void Check(Action<FactorizationOptions> mistake, params string[] fragments) =>
            AssertRefused(
                () => Method.Named(method).Create(options => mistake((FactorizationOptions)options)), fragments);
    }

    [Fact]
    public void The_variational_solver_refuses_a_penalty_that_it_would_ignore()
    {
        AssertRefused(
            () => Ml.Regression.Trainers.Smf(new SmfTrainer.Options { UserRegularization = 1 }), "UnitMfSolver.Paper");
        AssertRefused(
            () => Ml.Regression.Trainers.Emf(new EmfTrainer.Options { ItemRegularization = 1 }), "UnitMfSolver.Paper");
        AssertRefused(
            () => Ml.Regression.Trainers.Emf(new EmfTrainer.Options { Solver = (UnitMfSolver)7 }), "Solver is '7'");
    }

    [Fact]
    public void Messages_and_ids_do_not_follow_the_culture()
    {
        CultureInfo before = CultureInfo.CurrentCulture, odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "\u2212");
        IDataView negativeIds = Planted.Train.WithIds(-100);
        Method method = Method.Named("Biases");
        float[] expected = method.Fit(negativeIds).Scores(negativeIds);
        try
        {
            CultureInfo.CurrentCulture = odd;
            AssertRefused(() => method.Fit(new[] { s_good with { Label = -1.5f } }.AsView()), "holds -1.5 ");
            ITransformer loaded = method.Fit(negativeIds).Reload();
            Assert.Equal("-100", loaded.GetUnitMfModel().Users[0]);
            Assert.Equal(expected, loaded.Scores(negativeIds));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    private sealed record OddColumns(
        string User,
        string Item,
        float Label,
        [property: KeyType(9)] uint Key,
        [property: VectorType(1)] float[] Vector);
}
