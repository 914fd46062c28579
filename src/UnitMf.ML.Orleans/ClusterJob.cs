using UnitMf.ML.Cluster;

namespace UnitMf.ML;

/// <summary>What a cluster trains on, and how it guards the work.</summary>
public sealed class ClusterJob
{
    /// <summary>
    /// The files of cells, by paths that every worker can open. Each is UTF-8 CSV whose first line
    /// names the trainer's columns. Ids are text, and numbers have a decimal point.
    /// </summary>
    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>What stands between fields.</summary>
    public char Separator { get; init; } = ',';

    /// <summary>How many workers to wait for. Any more take part too, and after a loss the rest go on.</summary>
    public int Workers { get; init; } = 1;

    /// <summary>How long to wait for them, and for a new one once all are lost.</summary>
    public TimeSpan WorkerTimeout { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// The zip to save the model to, on the coordinator. It is checked before training and replaced whole or not at
    /// all, and the checkpoint is deleted only after that. Without it, saving is left to the caller.
    /// </summary>
    public string? ModelPath { get; init; }

    /// <summary>
    /// A folder of the coordinator's for this job alone. The same job, started again with it, goes on from its last
    /// checkpoint. Without it, checkpoints go to a temporary folder, which is kept if an <see cref="IOException"/>
    /// names it.
    /// </summary>
    public string? CheckpointFolder { get; init; }

    /// <summary>
    /// The least time between checkpoints, which are taken after a sweep. It does not affect the model.
    /// </summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromMinutes(1);

    internal void Validate()
    {
        string? problem = this switch
        {
            _ when Files is null or [] || Files.Any(string.IsNullOrWhiteSpace) =>
                "Files needs at least one path, and no blank one.",
            _ when Files.CountBy(file => file).FirstOrDefault(file => file.Value > 1).Key is { } twice =>
                $"Files names '{twice}' twice, so its cells would count double. Name it once.",
            { Separator: > '~' or '"' or '\r' or '\n' } =>
                "Separator must be an ASCII character, such as a comma or a tab.",
            { Workers: < 1 } => $"Workers is {Workers}, but must be at least 1.",
            _ when WorkerTimeout < TimeSpan.Zero || CheckpointInterval < TimeSpan.Zero =>
                "WorkerTimeout and CheckpointInterval must not be negative.",
            _ when CheckpointFolder?.Trim() is "" => "CheckpointFolder is blank. Give a path, or null.",
            _ when ModelPath?.Trim() is "" => "ModelPath is blank. Give a path, or null.",
            { ModelPath: { } model, CheckpointFolder: { } folder }
                when Path.GetFullPath(model) == Path.GetFullPath(Path.Combine(folder, CheckpointFile.Name)) =>
                $"{model} is the job's checkpoint, which is deleted at the end. Give the model another name.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new ArgumentException(problem);
        }
    }
}
