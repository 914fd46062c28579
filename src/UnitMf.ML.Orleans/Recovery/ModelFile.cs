using Microsoft.ML;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cluster;

/// <summary>The zip that a job saves its model to.</summary>
internal sealed class ModelFile
{
    private readonly AtomicFile _file;

    private ModelFile(AtomicFile file) => _file = file;

    /// <summary>Finds out now, and not after hours of training, whether the file can be written.</summary>
    /// <exception cref="IOException">It cannot, or it is one of the inputs.</exception>
    public static ModelFile Prepare(string path, IEnumerable<string> inputs)
    {
        try
        {
            new FileInfo(Path.TrimEndingDirectorySeparator(path)).Directory?.Create();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write {path}: its folder cannot be made. Choose another.", failure);
        }

        TemporaryFolder.Require();
        return new(AtomicFile.Prepare(path, [.. inputs]));
    }

    /// <exception cref="IOException">It could not be saved, and the file is as it was.</exception>
    public void Save(ITransformer model, CancellationToken cancellation)
    {
        try
        {
            _file.Write(stream => new MLContext().Model.Save(model, inputSchema: null, stream), cancellation);
        }
        catch (Exception failure) when (WriteFailure.Describe(failure) is { } cause)
        {
            throw new IOException(
                $"The model could not be saved, so {_file.Name} is as it was. {cause} Make room for it there and in " +
                $"{Path.GetTempPath()}, or choose another path.",
                failure);
        }
    }
}
