using Microsoft.ML.Data;

namespace UnitMf.ML.Tests.Evaluation;

/// <summary>What docs/evaluation.md says of ML.NET's own evaluators holds.</summary>
public class OtherEvaluatorTests
{
    private readonly MLContext _ml = new(seed: 1);

    private readonly Click[] _clicks =
        [.. Enumerable.Range(0, 600).Select(n => new Click($"u{n % 20}", $"i{n % 7}", n * 7919 % 23 < n % 20 ? 1 : 0))];

    [Theory, InlineData(DataKind.Single), InlineData(DataKind.Boolean)]
    public void Clicks_are_measured_as_a_classifiers_are(DataKind label)
    {
        MLContext ml = _ml;
        IDataView test = ml.Data.LoadFromEnumerable(_clicks);
        test = ml.Transforms.Conversion.ConvertType("Label", outputKind: label).Fit(test).Transform(test);
        var fitted = ml.Regression.Trainers.Smf().Fit(test);

        IDataView scored = fitted.Transform(test);
        var asClassifier = ml.Transforms.CopyColumns("Probability", "Score")
            .Append(ml.Transforms.Expression("PredictedLabel", "p => p >= 0.5", "Score"))
            .Append(ml.Transforms.Expression("Score", "p => p - 0.5", "Score"))
            .Append(ml.Transforms.Conversion.ConvertType("Label", outputKind: DataKind.Boolean));
        var metrics = ml.BinaryClassification.Evaluate(asClassifier.Fit(scored).Transform(scored));

        (float Score, bool IsClick)[] all =
            [.. _clicks.Select(click => (fitted.Model.Predict(click.User, click.Item), click.Label == 1))];
        double area = (
            from hit in all.Where(each => each.IsClick)
            from miss in all.Where(each => !each.IsClick)
            select (1 + Math.Sign(hit.Score - miss.Score)) / 2.0).Average();
        Assert.Equal(area, metrics.AreaUnderRocCurve, tolerance: 1e-6);
        double logLoss = all.Average(each => -Math.Log2(each.IsClick ? each.Score : 1 - each.Score));
        Assert.Equal(logLoss, metrics.LogLoss, tolerance: 1e-5);
        Assert.Equal(
            all.Average(each => each.Score >= 0.5 == each.IsClick ? 1.0 : 0), metrics.Accuracy, tolerance: 1e-9);
        Assert.All(
            ["\"Probability\", \"Score\"", "\"p => p >= 0.5\"", "\"p => p - 0.5\"", "DataKind.Boolean"],
            line => Assert.Contains(line, Page()));
    }

    [Fact]
    public void Permutation_importance_cannot_be_had_and_the_page_says_what_to_use()
    {
        IDataView data = _ml.Data.LoadFromEnumerable(_clicks);
        var fitted = _ml.Regression.Trainers.Smf().Fit(data);

        Assert.ThrowsAny<Exception>(() => _ml.Regression.PermutationFeatureImportance(fitted, fitted.Transform(data)));
        Assert.Matches(
            @"PermutationFeatureImportance[^#]*" + nameof(UnitMfModelParameters.UserAttributeImportances), Page());
    }

    private static string Page() => File.ReadAllText(Path.Combine(Repository.Root, "docs", "evaluation.md"));

    private sealed record Click(string User, string Item, float Label);
}
