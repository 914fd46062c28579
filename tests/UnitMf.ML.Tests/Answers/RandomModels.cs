using UnitMf.ML.Cells;
using UnitMf.ML.Models;

namespace UnitMf.ML.Tests.Answers;

/// <summary>Models with seeded parameters, which reach corners that no trainer would.</summary>
internal static class RandomModels
{
    public static SmfModelParameters Smf(int users, int items, int rank, double sigma = 1) =>
        new(State(Table(users, rank, seed: 1, biasScale: 0), Table(items, rank, seed: 2), sigma));

    public static EmfModelParameters Emf(int users, int items, int rank)
    {
        var random = new Random(3);
        FactorTable skills = new(users, rank), needs = new(items, rank);
        for (int user = 0; user < users; user++)
        {
            float bias = skills.Biases[user] = random.NextSingle() / 2;
            Draw(rank).Select(level => level * (1 - bias)).ToArray().CopyTo(skills[user]);
        }

        for (int item = 0; item < items; item++)
        {
            float[] weights = Draw(rank);
            weights.Select(weight => weight / weights.Sum()).ToArray().CopyTo(needs[item]);
        }

        EmfGrid.SnapUsers(skills);
        EmfGrid.SnapItems(needs);
        return new EmfModelParameters(State(skills, needs));

        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle())];
    }

    /// <summary>Factors that are uniform within <paramref name="scale"/> of <paramref name="centre"/>.</summary>
    public static FactorTable Table(
        int count, int rank, int seed, float scale = 1, float biasScale = 1, float centre = 0)
    {
        var random = new Random(seed);
        return new FactorTable(rank, Draw(count * rank, centre, scale), Draw(count, 0, biasScale));

        float[] Draw(int length, float mean, float reach) =>
            [.. Enumerable.Range(0, length).Select(_ => mean + (reach * ((2 * random.NextSingle()) - 1)))];
    }

    /// <summary>The pairs that each model here has seen: about a third of all, and the first one twice.</summary>
    public static IEnumerable<(int User, int Item)> SeenPairs(int users, int items) =>
        (from user in Enumerable.Range(0, users)
         from item in Enumerable.Range(0, items)
         where (user + item) % 3 == 0
         select (user, item)).Prepend((0, 0));

    public static ModelState State(FactorTable users, FactorTable items, params double[] constants)
    {
        var cells = new CellBuffer(hasTrials: false, hasWeights: false);
        foreach ((int user, int item) in SeenPairs(users.Count, items.Count))
        {
            cells.Add(user, item, 0.5f);
        }

        CellGroups byUser = cells.ToMatrix(users.Count, items.Count).ByUser;
        return new ModelState(
            Side("u", users),
            Side("i", items),
            constants,
            OverallRate: 0.4f,
            new TriedPairs(
                new(byUser.CellCounts()), new(byUser.CountOthers(items.Count)), PairList.OfCells(byUser, items.Count)),
            new TrainingHistory([], Converged: true));

        static ModelSide Side(string prefix, FactorTable table) => new(
            IdMap.From(Enumerable.Range(0, table.Count).Select(index => $"{prefix}{index}")),
            new(table),
            table.Count);
    }
}
