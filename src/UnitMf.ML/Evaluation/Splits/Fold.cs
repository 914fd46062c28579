using Microsoft.ML;

namespace UnitMf.ML.Evaluation;

/// <summary>One split's training and test cells, on which every method is measured alike.</summary>
internal sealed record Fold(LabelledCells Training, LabelledCells Test)
{
    public UnitMfMetrics MeasureTraining(ITransformer model, UnitMfMetricOptions options) =>
        Training.Measure(model, options, nanScoreReplacement: Training.MeanValue);

    public UnitMfMetrics MeasureTest(ITransformer model, UnitMfMetricOptions options) =>
        Test.Measure(model, options, nanScoreReplacement: Training.MeanValue);
}
