using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>The kernels over padded rows, at sizes on both sides of every vector width.</summary>
public unsafe class KernelTests
{
    private readonly Random _random = new(1);

    [Theory, EachWidth(1, 3, 8, 9, 13, 16, 17, 25, 31, 33, 57)]
    internal void The_Gram_kernel_starts_at_zero_and_adds_up_weighted_rows_over_several_calls<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        const int Count = 141;
        int stride = VectorWidths.Pad(size);
        Matrix<double> rows = _random.NextMatrix(Count, size);
        Vector<double> slopes = _random.NextVector(Count), curvatures = _random.NextVector(Count).PointwiseAbs();
        float[] gram = [.. Enumerable.Repeat(float.NaN, stride * stride)], gradient = gram[..stride];

        fixed (float* table = Pad(rows), gramSum = gram, gradientSum = gradient,
            slope = slopes.ToSingle().ToArray(), curvature = curvatures.ToSingle().ToArray())
        {
            float** addresses = stackalloc float*[Count];
            for (int row = 0; row < Count; row++)
            {
                addresses[row] = table + (row * stride);
            }

            foreach ((int first, int end) in new[] { (0, 1), (1, 129), (129, Count) })
            {
                var kernel = new GramKernel(addresses + first, slope + first, curvature + first, end - first);
                (kernel with { StartsAtZero = first == 0 }).Accumulate<T>(size, gramSum, gradientSum);
            }
        }

        double[] lower = Array.ConvertAll(new GramLayout(size).Places, place => (double)gram[place]);
        Matrix<double> expected = rows.Transpose() * CreateMatrix.DenseOfDiagonalVector(curvatures) * rows;
        AssertClose(expected, Symmetric.FromLower(size, lower), 1e-5);
        AssertClose(slopes * rows, ToVector(gradient.AsSpan(0, size)), 1e-5);
    }

    [Theory, EachWidth(1, 3, 16, 17, 33)]
    internal void The_row_kernel_multiplies_into_shorter_and_longer_rows_and_clears_their_padding<T>(T _, int size)
        where T : unmanaged, ILanes<T> => Assert.All([1, 5, 16, 17, 40], newSize =>
        {
            Matrix<double> rows = _random.NextMatrix(7, size), map = _random.NextMatrix(size, newSize);
            int stride = VectorWidths.Pad(newSize);
            float[] target = [.. Enumerable.Repeat(float.NaN, rows.RowCount * stride)];

            RowKernel<T>.Instance.Multiply(Pad(rows), VectorWidths.Pad(size), ToRows(map), target);

            AssertClose(ToVector(Pad(rows * map)), ToVector(target), 1e-5);
        });

    [Theory, EachWidth(1, 3, 16, 17, 33)]
    internal void The_row_kernel_works_in_place<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        Matrix<double> rows = _random.NextMatrix(7, size), map = _random.NextMatrix(size, size);
        float[] table = Pad(rows);

        RowKernel<T>.Instance.Multiply(table, VectorWidths.Pad(size), ToRows(map), table);

        AssertClose(rows * map, Unpad(table, rows.RowCount, size), 1e-5);
    }

    private static float[] Pad(Matrix<double> rows) =>
        rows.Resize(rows.RowCount, VectorWidths.Pad(rows.ColumnCount)).ToSingle().ToRowMajorArray();

    private static Matrix<double> Unpad(float[] table, int count, int size) =>
        CreateMatrix.Dense<double>(count, size, (row, column) => table[(row * VectorWidths.Pad(size)) + column]);
}
