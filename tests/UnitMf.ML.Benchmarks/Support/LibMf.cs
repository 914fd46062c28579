using System.Diagnostics;
using System.Runtime.InteropServices;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>Calls LIBMF, the engine inside ML.NET's matrix factorization trainer, through its C interface.</summary>
internal sealed unsafe class LibMf(string path)
{
    private readonly nint _library = NativeLibrary.Load(path);

    /// <summary>Trains with ML.NET's settings but for those given. Only the native call is timed.</summary>
    public Trial Train(CellSet cells, int rank, float penalty, int epochs, int threads)
    {
        var train = (delegate* unmanaged<Problem*, Parameters, nint>)NativeLibrary.GetExport(_library, "mf_train");
        var predict = (delegate* unmanaged<nint, int, int, float>)NativeLibrary.GetExport(_library, "mf_predict");
        var destroy = (delegate* unmanaged<nint*, void>)NativeLibrary.GetExport(_library, "mf_destroy_model");
        var parameters = new Parameters(
            Loss: 0, rank, threads, Bins: Math.Max(20, 2 * threads), epochs, 0, penalty, 0, penalty, LearningRate: 0.1f,
            Alpha: 1e-4f, C: 1e-6f, NonNegative: 0, Quiet: 1, CopyData: 0);

        fixed (Node* nodes = Array.ConvertAll(cells.Train, cell => new Node(cell.User, cell.Item, cell.Value)))
        {
            var problem = new Problem(cells.UserCount, cells.ItemCount, cells.Train.Length, (nint)nodes);
            long start = Stopwatch.GetTimestamp();
            nint model = train(&problem, parameters), trained = model;
            TimeSpan time = Stopwatch.GetElapsedTime(start);
            double error = cells.TestError((user, item) => predict(trained, user, item));
            destroy(&model);
            return new Trial(time.TotalSeconds, error, epochs);
        }
    }

    private readonly record struct Node(int User, int Item, float Value);

    private readonly record struct Problem(int UserCount, int ItemCount, long CellCount, nint Nodes);

    private readonly record struct Parameters(
        int Loss, int Rank, int Threads, int Bins, int Epochs, float UserL1, float UserL2, float ItemL1, float ItemL2,
        float LearningRate, float Alpha, float C, byte NonNegative, byte Quiet, byte CopyData);
}
