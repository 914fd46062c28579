namespace UnitMf.ML;

/// <summary>How far a comparison or a search has come.</summary>
/// <param name="Name">The method, or in a search the setting, that is about to be trained.</param>
/// <param name="CompletedSteps">The number of steps behind it.</param>
/// <param name="TotalSteps">Methods times folds, or in a search the number of settings.</param>
public readonly record struct ComparisonProgress(string Name, int CompletedSteps, int TotalSteps);
