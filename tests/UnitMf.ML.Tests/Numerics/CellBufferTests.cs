using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Tests.Numerics;

public sealed class CellBufferTests
{
    private readonly CellBuffer _buffer = new(hasTrials: false, hasWeights: false);

    [Fact]
    public void Discarding_frees_every_chunk()
    {
        CellChunk[] chunks = [.. Fill(CellChunk.Size + 1).Select(run => run.Chunk).Distinct()];

        _buffer.Discard();

        Assert.Equal([true, true], chunks.Select(chunk => chunk.IsClosed));
    }

    [Fact]
    public void A_cancelled_grouping_frees_its_cells()
    {
        List<CellRun> runs = Fill(1);
        CellChunk chunk = runs[0].Chunk;
        Workers cancelled = Workers.One with { Cancellation = new CancellationToken(canceled: true) };

        Assert.Throws<OperationCanceledException>(() => new CellRuns(runs).ToMatrix(1, 1, cancelled));

        Assert.True(chunk.IsClosed);
    }

    private List<CellRun> Fill(int count)
    {
        for (int cell = 0; cell < count; cell++)
        {
            _buffer.Add(user: 0, item: 0, value: 1);
        }

        List<CellRun> runs = [];
        _buffer.MoveTo(runs);
        return runs;
    }
}
