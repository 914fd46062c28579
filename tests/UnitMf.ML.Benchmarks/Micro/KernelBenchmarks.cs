using BenchmarkDotNet.Attributes;
using UnitMf.ML.Benchmarks.Support;
using UnitMf.ML.Cells;
using UnitMf.ML.Data;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Benchmarks.Micro;

/// <summary>SMF's half sweep over the users at rank 16, on one thread, at each vector width.</summary>
public class KernelBenchmarks
{
    private const int LongUsers = 100, CellsPerLongUser = 1000, ShortUsers = 10_000;

    private Action _longSweep = null!;
    private Action _shortSweep = null!;

    [Params("Bits512", "Bits256", "Bits128", "Scalar")]
    public string Width { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        _longSweep = Prepare(Synthetic.Create(LongUsers, CellsPerLongUser, 1000));
        _shortSweep = Prepare(Synthetic.Create(ShortUsers, 5, 1000));
    }

    /// <summary>Users with many cells, where the sums over cells are all that counts.</summary>
    [Benchmark(OperationsPerInvoke = LongUsers * CellsPerLongUser)]
    public void PerCell() => _longSweep();

    /// <summary>Users with 5 cells, where the solve is most of the work.</summary>
    [Benchmark(OperationsPerInvoke = ShortUsers)]
    public void PerSparseUser() => _shortSweep();

    private Action Prepare(CellSet cells)
    {
        var context = new SolverContext(Seed: 1, Threads: 1) { Width = Enum.Parse<VectorWidth>(Width) };
        var columns = new CellColumns("Label", "User", "Item", Trials: null, Weight: null);
        SparseMatrix matrix = TrainingSetReader.Read(cells.ToCachedView(), columns, context).Matrix;
        var partition = new UserPartition(matrix, context);
        var partitioned = new PartitionedMatrix(new([partition]), null, null, usePatterns: true, context);
        var oneSweep = Schedule.Create(new(MaxSweeps: 1), partitioned.Summary, warm: false, context);
        Posterior posterior = SmfStart.Create(partitioned, rank: 16, oneSweep, context);
        posterior.Sweep(regularise: null);
        var terms = SweepTerms.Create(posterior.Users.Prior, posterior.Items.Kind, posterior.Items.Shape);
        return () => partition.Step(posterior.ItemSide, posterior.Noise, terms);
    }
}
