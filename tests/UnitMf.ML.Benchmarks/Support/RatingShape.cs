using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>
/// A recipe for a seeded synthetic table of ratings that is as hard to fit as a real one. Users and items have skewed
/// numbers of cells, users prefer to rate what they like, factors fall in strength, and ratings are noisy and coarse.
/// </summary>
/// <param name="Users">The users.</param>
/// <param name="Items">The items.</param>
/// <param name="Cells">About how many training cells there are. A ninth as many again are held out.</param>
internal sealed record RatingShape(int Users, int Items, int Cells)
{
    /// <summary>How many of the leading factors also sway which items a user chooses.</summary>
    private const int Tastes = 4;

    private const double TestShare = 0.1, UserBias = 0.4, ItemBias = 0.35;

    /// <summary>The deviations of the logs of the users' activity and of the items' popularity.</summary>
    public (double Users, double Items) Skew { get; init; } = (0.9, 1.3);

    /// <summary>The planted factors.</summary>
    public int Rank { get; init; } = 32;

    /// <summary>The deviation that the first factor gives the affinities.</summary>
    public double Strength { get; init; } = 0.35;

    /// <summary>Factor k has the first one's deviation, over k to this power.</summary>
    public double Decay { get; init; } = 0.8;

    /// <summary>The deviation of a typical user's noise, in the affinity.</summary>
    public double Noise { get; init; } = 0.6;

    /// <summary>The number of different ratings.</summary>
    public int Levels { get; init; } = 5;

    public CellSet Create()
    {
        var random = new Random(1);
        float[][] items = [.. Enumerable.Range(0, Items).Select(_ => DrawFactors(random))];
        double[] itemBiases = [.. Normal.Samples(random, 0.25, ItemBias).Take(Items)];
        var popularity = new Categorical([.. LogNormal.Samples(random, 0, Skew.Items).Take(Items)], random);
        double typicalCount = Cells / (1 - TestShare) / Users / Math.Exp(Skew.Users * Skew.Users / 2);
        List<Cell> train = [], test = [];
        for (int user = 0; user < Users; user++)
        {
            float[] factors = DrawFactors(random);
            double bias = Normal.Sample(random, 0, UserBias), noise = Noise * LogNormal.Sample(random, 0, 0.25);
            double count = Math.Clamp(typicalCount * LogNormal.Sample(random, 0, Skew.Users), 2, 0.9 * Items);
            for (HashSet<int> rated = []; rated.Count < Math.Round(count);)
            {
                int item = popularity.Sample();
                float liking = TensorPrimitives.Dot(factors.AsSpan(..Tastes), items[item].AsSpan(..Tastes));
                if (random.NextDouble() < 0.05 + Normal.CDF(0, Strength, liking) && rated.Add(item))
                {
                    double affinity = bias + itemBiases[item] + TensorPrimitives.Dot<float>(factors, items[item]);
                    double share = Normal.CDF(0, 1, Normal.Sample(random, affinity, noise));
                    float rating = Math.Min((int)(share * Levels), Levels - 1) / (Levels - 1f);
                    (random.NextDouble() < TestShare ? test : train).Add(new Cell(user, item, rating));
                }
            }
        }

        return new CellSet([.. train], [.. test], Users, Items);
    }

    private float[] DrawFactors(Random random) =>
    [
        .. from k in Enumerable.Range(1, Rank)
           select (float)Normal.Sample(random, 0, Math.Sqrt(Strength / Math.Pow(k, Decay))),
    ];
}
