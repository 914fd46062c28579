using UnitMf.ML.Data;

namespace UnitMf.ML.Evaluation;

/// <summary>Draws test pairs at random, passing over any that is the last of its user or item.</summary>
internal static class MonteCarloSplitter
{
    public static Predicate<int>[] Split(PairIndex pairs, int rounds, double testFraction, Random random)
    {
        int size = Math.Max(1, (int)Math.Round(testFraction * pairs.Count));
        return [.. Enumerable.Range(0, rounds).Select(_ => Draw(pairs, size, random))];
    }

    private static Predicate<int> Draw(PairIndex pairs, int size, Random random)
    {
        var (leftOfUser, leftOfItem) = pairs.CountCells();
        var isTest = new bool[pairs.Count];
        foreach (int pair in pairs.InRandomOrder(random))
        {
            var (user, item) = pairs[pair];
            if (size > 0 && leftOfUser[user] > 1 && leftOfItem[item] > 1)
            {
                isTest[pair] = true;
                leftOfUser[user]--;
                leftOfItem[item]--;
                size--;
            }
        }

        return pair => isTest[pair];
    }
}
