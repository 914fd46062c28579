using System.Runtime.Intrinsics;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Solvers.Penalized;

/// <summary>
/// A point minimises a convex function over a convex set if it is feasible, and no point of the set lies downhill of
/// it to first order. For these sets the lowest point along a gradient is known in closed form.
/// </summary>
public sealed class ConstraintTests
{
    private delegate void Check(float[] point, double[] gradient, double tolerance);

    [Fact]
    public void The_simplex_projection_is_optimal() => CheckProjection<Simplex>(OptimalOnSimplex);

    [Fact]
    public void The_skill_projection_is_optimal() => CheckProjection<SkillSet>(OptimalOnSkills);

    [Fact]
    public void The_orthant_projection_is_optimal() => CheckProjection<Orthant>(OptimalOnOrthant);

    [Fact]
    public void The_program_on_the_simplex_is_solved() => CheckProgram<Simplex>(OptimalOnSimplex);

    [Fact]
    public void The_program_on_the_skills_is_solved() => CheckProgram<SkillSet>(OptimalOnSkills);

    [Fact]
    public void The_program_on_the_orthant_is_solved() => CheckProgram<Orthant>(OptimalOnOrthant);

    [Fact]
    public void The_simplex_projection_survives_ties_and_huge_coordinates()
    {
        float[] point = [1e30f, -1e30f, 1e30f];

        Simplex.Project(point);

        Assert.Equal([0.5f, 0, 0.5f], point);
    }

    [Theory]
    [InlineData("EMF")]
    [InlineData("NMF")]
    public void A_whole_fit_is_optimal_in_every_row(string name)
    {
        Method method = Method.Named(name);
        Rate[] cells = Planted.Disturb(Planted.From(name, 20, 12)[..170], noise: 0.4);
        var settings =
            new PenalizedSettings { Rank = 4, UserPenalty = 2e-4, ItemPenalty = 5e-4, Iterations = 500, Tolerance = 0 };
        bool emf = name == "EMF";

        Solution fit = method.Fit(cells, settings);

        for (int user = 0; user < fit.Users.Count; user++)
        {
            float[] point = [.. fit.Users[user], .. emf ? [fit.Users.Biases[user]] : Array.Empty<float>()];
            double[] gradient =
                [.. Gradient(fit.Users, user), .. emf ? [Slope(fit.Users.Biases, user)] : Array.Empty<double>()];
            (emf ? OptimalOnSkills : (Check)OptimalOnOrthant)(point, gradient, 2e-6);
        }

        for (int item = 0; item < fit.Items.Count; item++)
        {
            (emf ? OptimalOnSimplex : (Check)OptimalOnOrthant)([.. fit.Items[item]], Gradient(fit.Items, item), 2e-6);
        }

        double[] Gradient(FactorTable table, int row) =>
            [.. Enumerable.Range(row * table.Rank, table.Rank).Select(index => Slope(table.Factors, index))];

        double Slope(float[] values, int index)
        {
            float value = values[index];
            values[index] = value + 0.125f;
            double above = method.Objective(fit, cells, settings);
            values[index] = value - 0.125f;
            double below = method.Objective(fit, cells, settings);
            values[index] = value;
            return (above - below) / 0.25;
        }
    }

    /// <summary>Projects the point in one lane, beside others that need more or fewer rounds.</summary>
    private static void Project<TSet>(float[] point)
        where TSet : struct, IConvexSet
    {
        var lanes = new Lanes128[point.Length];
        for (int k = 0; k < point.Length; k++)
        {
            lanes[k] = new(Vector128.Create(3 * point[k], point[k], -point[k], 1));
        }

        TSet.Project<Lanes128>(lanes);
        Array.ConvertAll(lanes, coordinate => coordinate.Lane(1)).CopyTo(point, 0);
    }

    private static void CheckProjection<TSet>(Check check)
        where TSet : struct, IConvexSet
    {
        var random = new Random(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            float[] target = Draw(random, random.Next(2, 20), spread: MathF.Pow(10, (2 * random.NextSingle()) - 1));
            float[] point = [.. target];

            Project<TSet>(point);

            check(point, [.. point.Zip(target, (to, from) => (double)to - from)], 2e-5);
        }
    }

    private static void CheckProgram<TSet>(Check check)
        where TSet : struct, IConvexSet
    {
        var random = new Random(2);
        for (int trial = 0; trial < 200; trial++)
        {
            int size = random.Next(2, 20), count = random.Next(1, 30);
            float ridge = trial % 4 == 0 ? 0 : random.NextSingle();
            var features = new FactorTable(size, Draw(random, count * size, 1), Draw(random, count, 2));
            float[] values = Draw(random, count, 1), weights = Draw(random, count, 0.5f), point = new float[size];
            var cells = new CellGroups([0, count], [.. Enumerable.Range(0, count)], values, null, weights);
            Project<TSet>(point);

            new ProjectedGradient<Lanes128>(size).Refit<TSet>(
                cells,
                FactorTables.Resize(features, VectorWidths.Pad(size)),
                ridge,
                new FactorTable(size, point, [0]),
                new Block(0, 1),
                new StepLimits(Steps: 20_000, Tolerance: 1e-7f));

            double[] gradient = [.. point.Select(coordinate => (double)ridge * coordinate)];
            for (int cell = 0; cell < count; cell++)
            {
                double error = features.Biases[cell] + PortableDot.Of(features[cell], point) - values[cell];
                for (int k = 0; k < size; k++)
                {
                    gradient[k] += weights[cell] * error * features[cell][k];
                }
            }

            check(point, gradient, 2e-4);
        }
    }

    private static void OptimalOnSimplex(float[] point, double[] gradient, double tolerance)
    {
        Assert.InRange(point.Min(), 0, 1);
        Assert.Equal(1, point.Sum(), tolerance: 1e-6);
        Assert.Equal(gradient.Min(), Along(point, gradient), tolerance);
    }

    /// <summary>The set's corners are β = 1 with w = 0, and β = 0 with each skill at 0 or 1.</summary>
    private static void OptimalOnSkills(float[] point, double[] gradient, double tolerance)
    {
        Assert.InRange(point.Min(), 0, 1);
        Assert.InRange(point[^1] + point[..^1].Max(), 0, 1);
        double lowest = Math.Min(gradient[^1], gradient[..^1].Sum(slope => Math.Min(slope, 0)));
        Assert.Equal(lowest, Along(point, gradient), tolerance);
    }

    private static void OptimalOnOrthant(float[] point, double[] gradient, double tolerance)
    {
        Assert.True(point.Min() >= 0);
        Assert.All(gradient, (slope, k) =>
            Assert.InRange(slope, -tolerance, point[k] > 0 ? tolerance : double.MaxValue));
    }

    private static double Along(float[] point, double[] gradient) => point.Zip(gradient, (x, slope) => x * slope).Sum();

    private static float[] Draw(Random random, int count, float spread) =>
        [.. Enumerable.Range(0, count).Select(_ => 0.5f + (spread * ((2 * random.NextSingle()) - 1)))];
}
