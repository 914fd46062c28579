using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Numerics;
using UnitMf.ML.Tests.Variational;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Attributes;

public class RegressionTests
{
    private const int Count = 40;

    private static readonly Range[] s_groups = [0..1, 1..4, 4..6];

    private readonly Random _random = new(1);

    [Fact]
    public void The_searchs_gradient_is_that_of_the_marginal_likelihood()
    {
        Matrix<double> features = _random.NextMatrix(Count, 6), targets = _random.NextMatrix(Count, 3);
        double[] weights = [.. Enumerable.Range(0, Count).Select(_ => 0.5 + _random.NextDouble())];
        Vector<double> logs = _random.NextVector(7, 0.5);

        double[] gradient = new KernelSearch(ToRows(features), s_groups, targets.ToColumnArrays(), weights, Workers.One)
            .Gradient([.. logs]);

        Vector<double> Nudge(int k) => CreateVector.Dense(logs.Count, n => n == k ? 1e-5 : 0);
        AssertClose(
            CreateVector.Dense(logs.Count, k => (Likelihood(logs + Nudge(k)) - Likelihood(logs - Nudge(k))) / 2e-5),
            CreateVector.Dense(gradient),
            1e-3);

        double Likelihood(Vector<double> at)
        {
            Vector<double> values = at.PointwiseExp();
            Matrix<double> scaled = features.MapIndexed((_, k, x) => x * Math.Sqrt(values[k < 1 ? 4 : k < 4 ? 5 : 6]));
            Matrix<double> covariance = CreateMatrix.Dense(Count, Count, (i, j) =>
                Similarity(scaled.Row(i), scaled.Row(j), values[0], values[1], values[2])
                    + (i == j ? values[3] / weights[i] : 0));
            return -0.5
                * ((Count * Math.Log((targets.Transpose() * covariance.Solve(targets)).Trace()))
                    + covariance.Cholesky().DeterminantLn);
        }
    }

    [Fact]
    public void The_search_finds_the_group_that_matters_and_its_kernel_follows_the_formula()
    {
        Matrix<double> features = _random.NextMatrix(150, 6);
        double[] target = [.. features.Column(0).Select(x => Math.Sin(2 * x) + (0.1 * _random.NextDouble()))];

        (AttributeKernel kernel, _) =
            KernelSearch.Run(ToRows(features), s_groups, [target], [.. target.Select(_ => 1.0)], Workers.One);

        Assert.InRange(kernel.Scales[0], 5 * kernel.Scales[1..].Max(), float.MaxValue);
        Vector<double> point = _random.NextVector(6), scales = ToVector(kernel.Scales);
        AssertClose(
            CreateVector.Dense(150, centre => Similarity(
                point.PointwiseMultiply(scales),
                features.Row(centre).PointwiseMultiply(scales),
                kernel.Linear,
                kernel.Smooth,
                kernel.Sharpness)),
            CreateVector.Dense(kernel.Evaluate(point.ToSingle().ToArray())),
            1e-4);
    }

    [Fact]
    public void A_side_larger_than_the_kernel_learns_an_interaction_from_all_its_members()
    {
        // Neither column says anything alone, and each user's own level is far noisier than their joint effect.
        var people = Enumerable.Range(0, 4100)
            .Select(user => new { User = $"{user}", A = user % 2 == 0, B = user % 4 < 2 }).ToArray();
        IEnumerable<Row> cells =
            from person in people[..4000]
            let level = (person.A == person.B ? 0.58 : 0.42) + (0.6 * (_random.NextDouble() - 0.5))
            from item in Enumerable.Range(0, 4)
            select new Row(person.User, $"{item}", (float)(level + (0.02 * (_random.NextDouble() - 0.5))));

        UnitMfModelParameters model = Fitting.Fit(Fitting.Smf, cells, Firm.With(people.AsView()));

        Assert.InRange(
            model.Rmse(people[4000..].Select(person =>
                new Row(person.User, "0", person.A == person.B ? 0.58f : 0.42f))), 0, 0.01);
    }

    [Fact]
    public void Attributes_as_varied_as_the_members_are_judged_as_a_newcomer_finds_them()
    {
        // Users of one school are alike. A level is part trend and part the school's own, and there are more schools
        // than the kernel has centres: so those cannot express every member, though members have no noise.
        double[][] schools = [.. Enumerable.Range(0, 900).Select(_ => _random.NextVector(12).ToArray())];
        var people = Enumerable.Range(0, 2300)
            .Select(user => new { User = $"{user}", Value = schools[_random.Next(schools.Length)] }).ToArray();
        Row[] cells =
        [
            .. from person in people
               let level = 0.5 + (0.15 * Math.Tanh(person.Value[0])) + (0.1 * Math.Sin(99 * person.Value.Sum()))
               from item in Enumerable.Range(0, 4)
               select new Row(person.User, $"{item}", (float)level),
        ];

        UnitMfModelParameters model = Fitting.Fit(Fitting.Smf, cells[..8000], Firm.With(people.AsView()));

        double unknown = model.Rmse(cells[8000..].Select(cell => cell with { User = "?" }));
        double explained = 1 - Math.Pow(model.Rmse(cells[8000..]) / unknown, 2);
        Assert.InRange(explained, 0.6, 1);
        Assert.Equal(explained, model.UserAttributeImportances[0].Share, tolerance: 0.07);
    }

    private static double Similarity(
        Vector<double> x, Vector<double> y, double linear, double smooth, double sharpness) =>
        1 + (linear * (x * y)) + (smooth / (1 + (sharpness * ((x - y) * (x - y)))));
}
