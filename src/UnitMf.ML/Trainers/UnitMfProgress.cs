namespace UnitMf.ML;

/// <summary>A finished iteration of training.</summary>
/// <param name="Iteration">Its number, from 1.</param>
/// <param name="Loss">The solver's loss after it.</param>
public readonly record struct UnitMfProgress(int Iteration, double Loss);
