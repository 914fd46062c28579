using UnitMf.ML.Data;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Trainers;
using static UnitMf.ML.Tests.Variational.Fitting;

namespace UnitMf.ML.Tests.Variational;

/// <summary>Users split by a hash, and sampled in the first sweeps.</summary>
public class PartitionTests
{
    // From a separate implementation of FNV-1a and of SplitMix64's mixing.
    [Theory, InlineData("ana", 2000), InlineData("7", 1966), InlineData("zoë", 430)]
    public void A_users_partition_never_changes(string user, int of4096) =>
        Assert.Equal(of4096, UserGroup.PartitionOf(user, 4096));

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Partitions_keep_each_id_with_its_cells(string method)
    {
        var planted = Synthetic.Plant(method);

        UnitMfModelParameters whole = Fit(method, planted.Train), split = Fit(method, planted.Train, InSeven);

        Assert.InRange(split.Rmse(planted.Test) / whole.Rmse(planted.Test), 0.95, 1.05);
        Assert.All(planted.Train[..200], cell => Assert.Equal(1, split.Explain(cell.User, cell.Item).PairCellCount));
        Assert.All(planted.Test[^200..], cell => Assert.Equal(0, split.Explain(cell.User, cell.Item).PairCellCount));
        UnitMfModelParameters warm = Fit(method, planted.Train, InSeven, earlier: whole);
        Assert.InRange(warm.Rmse(planted.Test) / whole.Rmse(planted.Test), 0.95, 1.05);
    }

    [Fact]
    public void Keys_still_find_their_ids_in_partitions()
    {
        ITransformer fitted = Views.Ml.Transforms.Conversion.MapValueToKey([new("User"), new("Item")])
            .Append(Method.Named(Smf).Create(options => InSeven((FactorizationOptions)options)))
            .Fit(Planted.Train.AsView());
        UnitMfModelParameters model = Fit(Smf, Planted.Train, InSeven);

        Assert.Equal(
            Planted.Test.Select(cell => model.Predict(cell.User, cell.Item)), fitted.Reload().Scores(Planted.Test));
    }

    [Theory, MemberData(nameof(Both), MemberType = typeof(Fitting))]
    public void Many_users_start_on_a_sample_and_end_as_well_as_without(string method)
    {
        // Fewer than 12 sweeps, or than 24 with a pilot, leave no room for a sample.
        var planted = Synthetic.Plant(method, users: 9000, items: 20);
        var context = new SolverContext(Seed: 1, Threads: 2);
        var matrix =
            new PartitionedMatrix(new([new UserPartition(planted.ToMatrix(), context)]), null, null, true, context);
        int UsersAtStart(int sweeps) => SmfStart.Create(
            matrix, rank: null, new Schedule(matrix.Summary, sweeps, tolerance: 0, (_, _) => { }), context).Users.Count;

        UnitMfModelParameters sampled = Fit(method, planted.Train);
        UnitMfModelParameters plain =
            Fit(method, planted.Train, options => options.MaximumNumberOfIterations = method == Smf ? 11 : 23);

        Assert.Equal((2250, 9000), (UsersAtStart(sweeps: 12), UsersAtStart(sweeps: 11)));
        Assert.InRange(sampled.Rmse(planted.Test) / plain.Rmse(planted.Test), 0, 1.005);
    }

    [Fact]
    public void The_other_users_join_without_setting_the_loss_swinging()
    {
        // Their first errors would be taken for noise, and the noise of odd and of even sweeps would part for long.
        var planted = Synthetic.Plant(Smf, users: 16_000, items: 20, rank: 8, density: 0.3, trials: [20]);

        double[] losses = [.. Fit(Smf, planted.Train).LossPerIteration.Skip(SmfStartConstants.SampledSweeps)];

        double[] steps = [.. losses.Zip(losses.Skip(1), (from, to) => Math.Log(to / from))];
        Assert.InRange(steps.Sum(Math.Abs) - Math.Abs(steps.Sum()), 0, 0.7);
    }

    [Fact]
    public void The_other_users_join_at_what_their_choices_say_of_them()
    {
        // Two camps, whose users rarely try the other's items and then rate them far lower.
        const float Width = 0.4f, NoiseVariance = Width * Width / 12;
        var random = new Random(1);
        Row[] cells =
        [
            .. from user in Enumerable.Range(0, 50_000)
               from item in Enumerable.Range(0, 40)
               let isOwn = item % 2 == user % 2
               where random.NextDouble() < (isOwn ? 0.3 : 0.03)
               select new Row($"{user}", $"{item}", (isOwn ? 0.5f : 0) + (Width * random.NextSingle())),
        ];

        IEnumerable<double> firstOfAll = Fit(Smf, cells).LossPerIteration.Skip(SmfStartConstants.SampledSweeps).Take(2);

        Assert.InRange(firstOfAll.Max() / NoiseVariance, 0.9, 1.12);
    }

    private static void InSeven(FactorizationOptions options) => ((IVariationalOptions)options).NumberOfPartitions = 7;
}
