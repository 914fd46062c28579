using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>One run of mini-batch stochastic gradient descent, from the paper's start values.</summary>
internal sealed class SgdRun<TLink, T>
    where TLink : struct, ILink
    where T : unmanaged, ILanes<T>
{
    private const double DefaultLearningRate = 0.5;

    /// <summary>The paper takes batches of 8 on its 1,026 cells, and of 128 on its larger data.</summary>
    private const int SmallBatch = 8, LargeBatch = 128, LargeCellCount = 10_000;

    /// <summary>An epoch that multiplies the loss by more than this has diverged, and is run again.</summary>
    private const double Divergence = 2;

    private const int MaxAttempts = 20;

    private readonly FitProblem _problem;
    private readonly SolverContext _context;
    private readonly CellGrid _grid;
    private readonly SgdSide _users;
    private readonly SgdSide _items;
    private readonly Random _random;
    private readonly MiniBatch<TLink, T>[] _workers;
    private float _global;
    private float _rate;
    private double _loss;

    public SgdRun(FitProblem problem, SolverContext context)
    {
        SparseMatrix matrix = problem.Matrix;
        _problem = problem;
        _grid = new CellGrid(matrix);
        _context = context with { Threads = Math.Min(context.Threads, _grid.Size) };
        _random = new Random(context.Seed);

        double[] userWeights = new double[_grid.Users.SlotCount], itemWeights = new double[_grid.Items.SlotCount];
        for (int block = 0; block < _grid.BlockCount; block++)
        {
            foreach (WeightedCell cell in _grid[block])
            {
                userWeights[cell.User] += cell.Weight;
                itemWeights[cell.Item] += cell.Weight;
            }
        }

        _users = new(Start(_grid.Users, matrix.UserCount), TLink.UserBiases, problem.Ridges.User, userWeights);
        _items = new(Start(_grid.Items, matrix.ItemCount), TLink.ItemBiases, problem.Ridges.Item, itemWeights);

        int batchSize = problem.Settings.BatchSize ?? (matrix.CellCount < LargeCellCount ? SmallBatch : LargeBatch);
        int capacity = Math.Min(batchSize, _grid.LargestBlock);
        _workers =
            [.. Enumerable.Range(0, _context.Threads).Select(_ => new MiniBatch<TLink, T>(_users, _items, capacity))];
        _global = TLink.StartGlobal(matrix);
        _rate = (float)FirstRate;
        _loss = Objective();

        FactorTable Start(Bands bands, int count) => bands.ToSlots(
            FactorTables.Uniform(count, problem.Rank, _random), (problem.Rank + T.Count - 1) / T.Count * T.Count);
    }

    private double FirstRate => _problem.Settings.LearningRate ?? DefaultLearningRate;

    public Solution Solve()
    {
        TrainingHistory history = _problem.Iterate(Epoch, _context);
        return new Solution(
            _grid.Users.ToRows(_users.Table, _problem.Rank),
            _grid.Items.ToRows(_items.Table, _problem.Rank),
            history,
            TLink.Constants(_global));
    }

    private double Epoch(int done)
    {
        // The steps must end short even if the loss never rises, or their noise would stay in the result.
        double left = 1 - ((double)done / _problem.Settings.Iterations);
        _rate = Math.Min(_rate, (float)(FirstRate * left));
        for (int attempt = 0; attempt < MaxAttempts; attempt++)
        {
            float global = _global;
            _users.BeginEpoch();
            _items.BeginEpoch();
            VisitAllCells();

            double loss = Objective();
            if (loss <= _loss * Divergence)
            {
                // A rise means that the noise of the steps now outweighs their progress.
                _rate *= loss > _loss ? 0.8f : 1.1f;
                return _loss = loss;
            }

            _users.UndoEpoch();
            _items.UndoEpoch();
            _global = global;
            _rate /= 4;
        }

        throw new InvalidOperationException(
            "Training diverged, even with much shorter steps. Lower LearningRate, or leave it null.");
    }

    private void VisitAllCells()
    {
        int[] diagonals = [.. Enumerable.Range(0, _grid.Size)];
        _random.Shuffle(diagonals);
        double[] byGlobal = new double[_grid.Size];
        foreach (int diagonal in diagonals)
        {
            int[] seeds = [.. byGlobal.Select(_ => _random.Next())];
            _context.ForEachBlock(_grid.Size, (position, worker) =>
            {
                Span<WeightedCell> cells = _grid[_grid.BlockOn(diagonal, position)];
                new Random(seeds[position]).Shuffle(cells);
                byGlobal[position] = _workers[worker].Descend(cells, _global, _rate);
            });

            // Every cell depends on the global parameter, so it moves only while no thread is at work.
            _global -= (float)(_rate * byGlobal.Sum() / _problem.Matrix.CellCount);
        }
    }

    private double Objective()
    {
        double[] errors = new double[_grid.BlockCount];
        _context.ForEachBlock(
            errors.Length, (block, worker) => errors[block] = _workers[worker].SquaredError(_grid[block], _global));
        return _problem.Objective(errors.Sum(), _users.PenalizedSquares, _items.PenalizedSquares);
    }
}
