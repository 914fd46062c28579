using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>Every lane holds a different matrix, and each is held against MathNet.</summary>
public unsafe class LaneMatrixTests
{
    private readonly Random _random = new(1);

    [Theory, EachWidth(1, 2, 7, 17, 33)]
    internal void It_inverts_whatever_the_scales_of_the_coordinates<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        Matrix<double> scales = CreateMatrix.DenseDiagonal(size, size, k => Math.Pow(10, (k * 3 % 7) - 3));
        Matrix<double>[] matrices = Covariances<T>(size);
        LaneMatrix<T> packed = Packing<T>.Pack([.. matrices.Select(matrix => scales * matrix * scales)]);

        packed.Invert();

        Assert.All(matrices, (matrix, lane) =>
            AssertClose(matrix.Inverse(), scales * Packing<T>.Unpack(packed, lane) * scales, 1e-5));
    }

    [Theory, EachWidth(2, 7)]
    internal void A_singular_matrix_gets_a_finite_inverse_and_spoils_no_other_lane<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        Matrix<double>[] matrices = Covariances<T>(size);
        matrices[0] = CreateMatrix.Dense(size, size, 1.0);
        LaneMatrix<T> packed = Packing<T>.Pack(matrices);

        packed.Invert();

        Assert.All(Packing<T>.Unpack(packed, 0).Enumerate(), entry => Assert.True(double.IsFinite(entry)));
        Assert.All(Enumerable.Range(1, T.Count - 1), lane =>
            AssertClose(matrices[lane].Inverse(), Packing<T>.Unpack(packed, lane), 1e-5));
    }

    [Theory, EachWidth(1, 2, 7, 16, 17)]
    internal void It_multiplies_a_vector_and_overwrites_the_product<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        (Matrix<double>[] matrices, Vector<double>[] vectors) = (Covariances<T>(size), Vectors<T>(size));
        LaneMatrix<T> packed = Packing<T>.Pack(matrices);
        AlignedBuffer<T> vector = Packing<T>.Pack(vectors), product = Packing<T>.Pack(Vectors<T>(size));

        packed.Multiply(vector.Pointer, product.Pointer);

        Assert.All(matrices, (_, lane) => AssertClose(
            Packing<T>.Unpack(packed, lane) * Packing<T>.Unpack(vector, lane), Packing<T>.Unpack(product, lane), 1e-5));
    }

    [Theory, EachWidth(1, 2, 7, 17)]
    internal void It_takes_the_trace_of_a_product<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        LaneMatrix<T> left = Packing<T>.Pack(Covariances<T>(size)), right = Packing<T>.Pack(Covariances<T>(size));

        T traces = left.TraceOfProduct(right);

        Assert.All(Enumerable.Range(0, T.Count), lane => AssertClose(
            (Packing<T>.Unpack(left, lane) * Packing<T>.Unpack(right, lane)).Trace(),
            Packing<T>.Unpack(traces, lane),
            1e-5));
    }

    [Theory, EachWidth(1, 2, 7, 17)]
    internal void It_adds_other_matrices<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        Matrix<double>[] starts = Covariances<T>(size);
        LaneMatrix<T> sum = Packing<T>.Pack(starts), other = Packing<T>.Pack(Covariances<T>(size));

        sum.AddScaled(Packing<T>.Pack(lane => 20 - lane), other);

        Assert.All(starts, (start, lane) =>
            AssertClose(start + ((20 - lane) * Packing<T>.Unpack(other, lane)), Packing<T>.Unpack(sum, lane), 1e-6));
    }

    private Matrix<double>[] Covariances<T>(int size)
        where T : unmanaged, ILanes<T> => Packing<T>.PerLane(() => _random.NextCovariance(size));

    private Vector<double>[] Vectors<T>(int size)
        where T : unmanaged, ILanes<T> => Packing<T>.PerLane(() => _random.NextVector(size));
}
