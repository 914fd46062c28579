namespace UnitMf.ML.Solvers.Penalized;

/// <summary>
/// The penalties against the <em>sum</em> of the cells' losses: the paper's λ_u and λ_i times the number of cells. In
/// these units one user's or item's problem does not depend on the size of the matrix.
/// </summary>
internal readonly record struct Ridges(double User, double Item);
