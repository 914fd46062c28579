namespace UnitMf.ML;

/// <summary>How SMF or EMF is fitted. Either way the fitted parameters are the paper's.</summary>
public enum UnitMfSolver
{
    /// <summary>Variational Bayes, which learns its own regularisation and rank. It needs no tuning.</summary>
    Variational,

    /// <summary>
    /// Minimises the paper's objective as written, with its start values, penalties and stopping rule.
    /// </summary>
    Paper,
}
