namespace UnitMf.ML;

public sealed partial class SmfModelParameters
{
    /// <summary>Takes a score apart into the user's expected quality and the item's threshold.</summary>
    /// <param name="user">The user's id, known or not.</param>
    /// <param name="item">The item's id, known or not.</param>
    public override SmfExplanation Explain(string user, string item) => new(this, user, item);
}
