namespace UnitMf.ML.Models;

/// <summary>The loss after each iteration, and whether the solver's stopping rule was met.</summary>
internal sealed record TrainingHistory(double[] Losses, bool Converged);
