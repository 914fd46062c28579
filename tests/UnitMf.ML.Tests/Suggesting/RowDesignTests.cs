using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Solvers;
using UnitMf.ML.Tests.Numerics;

namespace UnitMf.ML.Tests.Suggesting;

public class RowDesignTests
{
    [Fact]
    public void Errors_and_falls_equal_those_of_a_posterior_that_is_inverted_anew()
    {
        var random = new Random(1);
        Matrix<double> root = random.NextMatrix(4, 4, 1), prior = root * root.Transpose();
        OpenCell[] cells =
        [
            .. Enumerable.Range(0, 9).Select(_ => new OpenCell(
                [.. random.NextVector(4, 1).Select(entry => (float)entry)],
                SquaredSlope: random.NextDouble(),
                Noise: 0.1 + random.NextDouble(),
                OwnError: random.NextDouble())),
        ];
        bool[] isTarget = [.. cells.Select((_, cell) => cell % 3 != 0)];
        var design = new RowDesign(prior, cells, isTarget);
        List<int> measured = [];

        foreach (int next in (int[])[4, 0, 7, 2])
        {
            double[] before = Errors(measured);
            Assert.Equal(before.Sum(), design.SquaredError, 1e-9);
            Assert.All(Enumerable.Range(0, cells.Length).Except(measured), cell =>
            {
                (double itself, double elsewhere) = design.Falls(cells.Length)[cell];
                Assert.Equal(before[cell], itself, 1e-9);
                Assert.Equal(before.Sum() - Errors([.. measured, cell]).Sum(), itself + elsewhere, 1e-9);
            });
            design.Measure(next);
            measured.Add(next);
        }

        Vector<double> Features(int cell) => CreateVector.Dense<double>([.. cells[cell].Features]);

        double[] Errors(List<int> known)
        {
            Matrix<double> posterior = known
                .Aggregate(prior.Inverse(), (sum, n) => sum + (Features(n).OuterProduct(Features(n)) / cells[n].Noise))
                .Inverse();
            return
            [
                .. cells.Select((cell, n) => isTarget[n] && !known.Contains(n)
                    ? (cell.SquaredSlope * (Features(n) * posterior * Features(n))) + cell.OwnError
                    : 0),
            ];
        }
    }
}
