using Microsoft.ML;
using Microsoft.ML.Trainers;
using UnitMf.ML;
using UnitMf.ML.Samples;

// The Study sample, with ML.NET's own matrix factorization in place of the package's managed MF.
return StudyCommand.Run(args, (ml, options) =>
    ml.Regression.UnitMfMethods(options).SelectMany(method => method.Name == "MF" ? MlNetRows(ml, options) : [method]));

// ML.NET's defaults suit star ratings, so a fair comparison also shows it tuned for values in [0,1].
static UnitMfMethod[] MlNetRows(MLContext ml, UnitMfComparisonOptions options) =>
[
    new("MF (ML.NET)", Pipeline(ml, new MatrixFactorizationTrainer.Options())),
    UnitMfMethod.Search(
        "MF (ML.NET, tuned)",
        from rank in options.Ranks.Count > 0 ? options.Ranks : [8, 32]
        from lambda in (double[])[0.001, 0.01, 0.03, 0.1]
        from epochs in (int[])[20, 100]
        select (rank, lambda, epochs),
        setting => Pipeline(ml, new MatrixFactorizationTrainer.Options
        {
            ApproximationRank = setting.rank,
            Lambda = setting.lambda,
            NumberOfIterations = setting.epochs,
        })),
];

// The trainer takes only keys, and scores an id that it has not seen as NaN. The comparison counts those.
static IEstimator<ITransformer> Pipeline(MLContext ml, MatrixFactorizationTrainer.Options options)
{
    options.MatrixRowIndexColumnName = "User";
    options.MatrixColumnIndexColumnName = "Item";
    options.LabelColumnName = "Label";
    options.Quiet = true;
    return ml.Transforms.Conversion.MapValueToKey([new("User"), new("Item")], maximumNumberOfKeys: int.MaxValue)
        .Append(ml.Recommendation().Trainers.MatrixFactorization(options));
}
