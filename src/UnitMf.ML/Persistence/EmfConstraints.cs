using UnitMf.ML.Models;

namespace UnitMf.ML.Persistence;

/// <summary>EMF's scores lie in [0,1] only through its constraints, so a model that is read must meet them.</summary>
internal static class EmfConstraints
{
    public static bool HoldFor(ModelState state)
    {
        FactorTable users = state.Users.Table, items = state.Items.Table;
        return Enumerable.Range(0, users.Count).All(user => AreLevels(users.Biases[user], users[user]))
            && Enumerable.Range(0, items.Count).All(item => items.Biases[item] == 0 && AreShares(items[item]));
    }

    private static bool AreLevels(double bias, ReadOnlySpan<float> skills)
    {
        bool valid = bias is >= 0 and <= 1;
        foreach (float skill in skills)
        {
            valid &= skill >= 0 && bias + skill <= 1;
        }

        return valid;
    }

    private static bool AreShares(ReadOnlySpan<float> weights)
    {
        double sum = 0;
        foreach (float weight in weights)
        {
            sum += weight >= 0 ? weight : double.NaN;
        }

        return sum == 1;
    }
}
