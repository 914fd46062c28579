using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Tests.Numerics.Dense;

namespace UnitMf.ML.Tests.Numerics;

public unsafe class CoordinateDescentTests
{
    private const int Passes = 100;

    [Theory, EachWidth(1, 2, 5, 17)]
    internal void The_box_program_ends_at_its_optimum<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        var programs = new Programs<T>(size);

        CoordinateDescent.DescendInBox(programs.Hessian, programs.Point.Pointer, programs.Descent.Pointer, Passes);

        programs.AssertEach(AssertOptimalInBox);
    }

    [Theory, EachWidth(1, 2, 5, 17)]
    internal void The_simplex_program_ends_at_its_optimum<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        var programs = new Programs<T>(size);

        CoordinateDescent.DescendInSimplex(programs.Hessian, programs.Point.Pointer, programs.Descent.Pointer, Passes);

        programs.AssertEach(AssertOptimalInSimplex);
    }

    [Theory, EachWidth(2, 5)]
    internal void The_simplex_program_copes_with_coordinates_that_it_cannot_tell_apart<T>(T _, int size)
        where T : unmanaged, ILanes<T>
    {
        var programs = new Programs<T>(size, hessian: CreateMatrix.Dense(size, size, 1.0));

        CoordinateDescent.DescendInSimplex(programs.Hessian, programs.Point.Pointer, programs.Descent.Pointer, Passes);

        programs.AssertEach(AssertOptimalInSimplex);
    }

    /// <summary>In each lane, ½ xᵀHx − bᵀx, with b so large that some bounds bind and others do not.</summary>
    private sealed class Programs<T>
        where T : unmanaged, ILanes<T>
    {
        private readonly Vector<double>[] _linear;

        public Programs(int size, Matrix<double>? hessian = null)
        {
            var random = new Random(size);
            Matrix<double>[] hessians = Packing<T>.PerLane(() => hessian ?? random.NextCovariance(size));
            Vector<double>[] starts = Packing<T>.PerLane(() => random.NextShares(size));
            _linear = Packing<T>.PerLane(() => random.NextVector(size, 0.7) + 0.5);
            Hessian = Packing<T>.Pack(hessians);
            Point = Packing<T>.Pack(starts);
            Descent = Packing<T>.Pack([.. starts.Select((start, lane) => _linear[lane] - (hessians[lane] * start))]);
        }

        public LaneMatrix<T> Hessian { get; }

        public AlignedBuffer<T> Point { get; }

        public AlignedBuffer<T> Descent { get; }

        /// <summary>Works the gradient out afresh, so that the program's own running one is checked too.</summary>
        public void AssertEach(Action<Vector<double>, Vector<double>, double> assertOptimal) =>
            Assert.All(_linear, (linear, lane) =>
            {
                Vector<double> point = Packing<T>.Unpack(Point, lane);
                Vector<double> descent = linear - (Packing<T>.Unpack(Hessian, lane) * point);
                Assert.InRange((descent - Packing<T>.Unpack(Descent, lane)).InfinityNorm(), 0, 1e-4);
                assertOptimal(point, descent, 1e-4);
            });
    }
}
