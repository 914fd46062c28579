using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Numerics;

/// <summary>Moves between rows and lanes, against moving one float at a time.</summary>
public unsafe class TranspositionTests
{
    private readonly Random _random = new(1);

    [Theory, EachWidth(1, 5, 16, 19)]
    internal void Rows_go_to_lanes_and_back_and_spare_lanes_hold_zeros<T>(T _, int width)
        where T : unmanaged, ILanes<T> => Assert.All([T.Count, (T.Count + 1) / 2], count =>
        {
            RowTable rows = ToRows(_random.NextMatrix(T.Count, width));
            RowTable back = ToRows(_random.NextMatrix(T.Count, width));
            var vectors = new AlignedBuffer<T>(rows.Stride);

            Transposition.ToLanes(rows.Address(0), rows.Stride, count, width, vectors.Pointer);
            Transposition.ToRows(vectors, back.Address(0), back.Stride);

            Assert.All(Enumerable.Range(0, T.Count), lane =>
            {
                float[] expected = lane < count ? rows.Rows(lane, 1).ToArray() : new float[rows.Stride];
                Assert.Equal(ToVector(expected), Packing<T>.Unpack(vectors, lane));
                Assert.Equal(expected, back.Rows(lane, 1).ToArray());
            });
        });

    [Theory, EachWidth(1, 5, 16, 19, 40)]
    internal void Folded_squares_go_to_the_lanes_of_a_matrix<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        var layout = new GramLayout(size);
        RowTable squares = ToRows(_random.NextMatrix(T.Count, VectorWidths.Pad(size) * VectorWidths.Pad(size)));
        var matrix = new LaneMatrix<T>(size);

        layout.ToLanes(squares.Address(0), squares.Stride, T.Count, matrix);

        Assert.Distinct(layout.Places);
        Assert.All(Enumerable.Range(0, T.Count), lane => Assert.Equal(
            layout.Places.Select(place => (double)squares[lane][place]), Lower(Packing<T>.Unpack(matrix, lane))));
    }

    [Theory, EachWidth]
    internal void Four_vectors_are_summed_across_their_lanes_at_once<T>(T _)
        where T : unmanaged, ILanes<T>
    {
        Matrix<double> lanes = _random.NextMatrix(4, T.Count).PointwiseAbs();
        T[] vectors = [.. lanes.EnumerateRows().Select(row => Packing<T>.Pack(row.At))];

        var sums = Transposition.Sums(vectors[0], vectors[1], vectors[2], vectors[3]);

        AssertClose(lanes.RowSums(), ToVector([sums[0], sums[1], sums[2], sums[3]]), 1e-6);
    }
}
