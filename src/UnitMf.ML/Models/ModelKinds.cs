namespace UnitMf.ML.Models;

/// <summary>Finds a method's parameters class by the name that a saved model records.</summary>
internal static class ModelKinds
{
    /// <summary>Wraps the state in the method's class, or gives null for a name that this release lacks.</summary>
    public static UnitMfModelParameters? Create(string method, ModelState state) => method switch
    {
        SmfModelParameters.Name => new SmfModelParameters(state),
        EmfModelParameters.Name => new EmfModelParameters(state),
        MfModelParameters.Name => new MfModelParameters(state),
        NmfModelParameters.Name => new NmfModelParameters(state),
        BmfModelParameters.Name => new BmfModelParameters(state),
        PmfModelParameters.Name => new PmfModelParameters(state),
        LmfModelParameters.Name => new LmfModelParameters(state),
        MeanModelParameters.Name => new MeanModelParameters(state),
        BiasesModelParameters.Name => new BiasesModelParameters(state),
        _ => null,
    };
}
