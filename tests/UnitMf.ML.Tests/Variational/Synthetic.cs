using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Tests.Contract;
using UnitMf.ML.Tests.Numerics;

namespace UnitMf.ML.Tests.Variational;

/// <summary>A planted model of a known rank. Ids are the indices of <paramref name="Truth"/>, as text.</summary>
/// <param name="Truth">Every pair's expected value.</param>
/// <param name="Train">Noisy values of some pairs.</param>
/// <param name="Test">The expected values of the others, so that a perfect model has no error.</param>
internal sealed record Synthetic(Matrix<double> Truth, Row[] Train, Row[] Test)
{
    /// <summary>Plants the method's own kind of model; each value is the share of successes in some trials.</summary>
    public static Synthetic Plant(
        string method, int users = 300, int items = 60, int rank = 4, double density = 0.5, int[]? trials = null)
    {
        var random = new Random(1);
        Matrix<double> truth = method == Fitting.Smf ? Survival() : Expertise();
        ILookup<bool, Row> isKnown = truth.EnumerateIndexed()
            .Select(cell => new Row($"{cell.Item1}", $"{cell.Item2}", (float)cell.Item3))
            .ToLookup(_ => random.NextDouble() < density);
        return new Synthetic(truth, [.. isKnown[true].Select(Observe)], [.. isKnown[false]]);

        // A user's bias is one of the factors.
        Matrix<double> Survival()
        {
            Vector<double> levels = random.NextVector(users, 0.4), thresholds = random.NextVector(items, 0.4);
            double deviation = Math.Pow(0.5 / (rank - 1), 0.25);
            return (random.NextMatrix(users, rank - 1, deviation) * random.NextMatrix(rank - 1, items, deviation))
                .MapIndexed((user, item, taste) => Normal.CDF(0, 1, levels[user] + taste - thresholds[item]));
        }

        Matrix<double> Expertise() =>
            CreateMatrix.Random<double>(users, rank, new ContinuousUniform(0, 1, random))
            * random.NextMatrix(rank, items, 2).PointwiseExp().NormalizeColumns(1);

        Row Observe(Row cell)
        {
            int count = trials?[random.Next(trials.Length)] ?? 100;
            int successes = Enumerable.Range(0, count).Count(_ => random.NextDouble() < cell.Label);
            return cell with { Label = (float)successes / count, Trials = count };
        }
    }

    /// <summary>The training cells as a solver takes them, with trials and weights.</summary>
    public SparseMatrix ToMatrix()
    {
        var cells = new CellBuffer(hasTrials: true, hasWeights: true);
        foreach (Row row in Train)
        {
            cells.Add(Index(row.User), Index(row.Item), row.Label, row.Trials, weight: 0.5 + (cells.Count % 3));
        }

        return cells.ToMatrix(Truth.RowCount, Truth.ColumnCount);

        static int Index(string id) => int.Parse(id, CultureInfo.InvariantCulture);
    }
}
