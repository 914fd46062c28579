using MathNet.Numerics.Distributions;
using UnitMf.ML.Tests.Contract;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

/// <summary>Relative to the rates, rare ones are fitted as well as common ones, and keep their digits.</summary>
public class RareRateTests
{
    public static IEnumerable<object[]> Cases =>
        from method in new[] { Smf, Emf }
        from level in new[] { 1e-4, 1e-5, 1e-6 }
        select new object[] { method, level };

    [Theory, MemberData(nameof(Cases))]
    public void A_matrix_of_rank_one_is_recovered_at_any_level(string method, double level)
    {
        (Row[] known, Row[] untried) = Plant(level);
        (Row[] common, Row[] commonUntried) = Plant(level: 1e-2);

        UnitMfModelParameters model = Fit(method, known).SaveAndLoad();

        Assert.InRange(model.Rmse(untried) / level, 0, 1.1 * Fit(method, common).Rmse(commonUntried) / 1e-2);
        Assert.Equal(
            1, untried.Sum(cell => model.Predict(cell.User, cell.Item)) / untried.Sum(cell => cell.Label), 0.01);
    }

    [Fact]
    public void Explanations_and_tables_show_significant_digits()
    {
        Row[] known = Plant(level: 1e-5).Known;

        Assert.Matches(
            @"^0 on 0: 0\.00000?[1-9]\d\d\n(.*\n)+\+ 0\.0{4,6}[1-9]", $"{Fit(Emf, known).Explain("0", "0")}");
        Assert.Matches(
            @"Mean +\| +\**0\.00000[1-9]\d\d ",
            Views.Ml.Regression.CompareUnitMf(known.AsView(), [new("Mean", Views.Ml.Regression.Trainers.Mean())])
                .ToMarkdown());
    }

    /// <summary>200 × 30 rates, half of them known with 3% of noise.</summary>
    private static (Row[] Known, Row[] Untried) Plant(double level)
    {
        var random = new Random(1);
        double[] sizes = [.. ContinuousUniform.Samples(random, 0.3, 1.7).Take(230)];
        ILookup<bool, Row> cells = Enumerable.Range(0, 6000)
            .Select(n => new Row($"{n / 30}", $"{n % 30}", (float)(level * sizes[n / 30] * sizes[200 + (n % 30)])))
            .ToLookup(_ => random.Next(2) == 0);
        return (
            [.. cells[true].Select(cell => cell with { Label = cell.Label * (float)Normal.Sample(random, 1, 0.03) })],
            [.. cells[false]]);
    }
}
