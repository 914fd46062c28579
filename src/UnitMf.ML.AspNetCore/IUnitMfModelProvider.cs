namespace UnitMf.ML.AspNetCore;

/// <summary>Gives an app's own code the model that the routes answer from.</summary>
/// <remarks>Inject it. The provider of a named model is a keyed service: <c>[FromKeyedServices("name")]</c>.</remarks>
public interface IUnitMfModelProvider
{
    /// <summary>
    /// The newest good model, with the outcomes that it has taken in. It never changes, so read it once for each piece
    /// of work, and all answers will agree.
    /// </summary>
    UnitMfModelParameters Current { get; }
}
