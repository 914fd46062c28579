using Microsoft.ML;
using UnitMf.ML.Samples;

// Prints the paper's tables for every method in the package. docs/study.md reads the output.
return StudyCommand.Run(args, (ml, options) => ml.Regression.UnitMfMethods(options));
