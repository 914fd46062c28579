namespace UnitMf.ML.Numerics;

/// <summary>Collects cells in any order, in chunks, so that growing never copies them.</summary>
internal sealed class CellBuffer(bool hasTrials, bool hasWeights)
{
    private const int ChunkSize = 1 << 14;

    private readonly List<Chunk> _chunks = [];
    private double _totalWeight;

    public int Count { get; private set; }

    public void Add(int user, int item, float value, float trials = 1, double weight = 1)
    {
        int slot = Count % ChunkSize;
        if (slot == 0)
        {
            _chunks.Add(new Chunk(hasTrials, hasWeights));
        }

        Chunk chunk = _chunks[^1];
        chunk.Cells[slot] = (user, item, value);
        chunk.Trials?[slot] = trials;
        chunk.Weights?[slot] = (float)weight;
        _totalWeight += weight;
        Count++;
    }

    /// <summary>Moves the cells into a matrix, keeping their order within each user.</summary>
    public SparseMatrix ToMatrix(int userCount, int itemCount)
    {
        int[] sizes = new int[userCount];
        for (int cell = 0; cell < Count; cell++)
        {
            sizes[_chunks[cell / ChunkSize].Cells[cell % ChunkSize].User]++;
        }

        var groups = CellGroups.Allocate(sizes, hasTrials, hasWeights);
        int[] next = groups.Starts[..^1];
        for (int cell = 0; cell < Count; cell++)
        {
            Chunk chunk = _chunks[cell / ChunkSize];
            int slot = cell % ChunkSize;
            (int user, int item, float value) = chunk.Cells[slot];
            int place = next[user]++;
            groups.Others[place] = item;
            groups.Values[place] = value;
            groups.Trials?[place] = chunk.Trials![slot];
            groups.Weights?[place] = (float)(chunk.Weights![slot] * (Count / _totalWeight));
        }

        _chunks.Clear();
        return new SparseMatrix(groups, itemCount);
    }

    private sealed class Chunk(bool hasTrials, bool hasWeights)
    {
        public (int User, int Item, float Value)[] Cells { get; } = new (int, int, float)[ChunkSize];

        public float[]? Trials { get; } = hasTrials ? new float[ChunkSize] : null;

        public float[]? Weights { get; } = hasWeights ? new float[ChunkSize] : null;
    }
}
