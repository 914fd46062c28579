namespace UnitMf.ML.Tests.Evaluation;

/// <summary>An estimator whose scores a test dictates, and which records what it was trained on.</summary>
internal sealed class FakeTrainer(Func<List<Cell>, Func<Cell, float>> fit) : IEstimator<ITransformer>
{
    public List<List<Cell>> TrainingSets { get; } = [];

    public static FakeTrainer Constant(float score) => new(_ => _ => score);

    /// <summary>Scores each cell as its own label plus <paramref name="error"/>.</summary>
    public static FakeTrainer OffBy(float error) => new(_ => cell => cell.Label + error);

    public static FakeTrainer Failing(string message) => new(_ => throw new InvalidOperationException(message));

    public ITransformer Fit(IDataView input)
    {
        TrainingSets.Add(CellViews.Read(input));
        Func<Cell, float> score = fit(TrainingSets[^1]);
        return new MLContext().Transforms
            .CustomMapping<Cell, Output>((cell, output) => output.Score = score(cell), contractName: null)
            .Fit(input);
    }

    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => inputSchema;

    private sealed class Output
    {
        public float Score { get; set; }
    }
}
