namespace UnitMf.ML.Persistence;

/// <summary>A file that is replaced whole or not at all: it is written beside its place, then renamed.</summary>
internal sealed class AtomicFile
{
    private readonly string _target;

    private AtomicFile(string name, string target) => (Name, _target) = (name, target);

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>Checks that the file can be written, so that a wrong path is found before the long work.</summary>
    /// <param name="path">Where to write.</param>
    /// <param name="inputs">The files that the work reads, which it must never replace.</param>
    /// <exception cref="IOException">The file cannot be written, or must not be.</exception>
    public static AtomicFile Prepare(string path, params string?[] inputs)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new IOException($"\"{path}\" is not a file name. Name the file to write.");
        }

        string target = Resolve(path);
        if (inputs.Any(input => File.Exists(input) && Resolve(input) == target))
        {
            throw new IOException($"{path} is also an input, and writing would destroy it. Choose another name.");
        }

        if (Path.GetDirectoryName(Path.GetFullPath(path)) == "/dev")
        {
            throw new IOException($"{path} is a device, which cannot be replaced. Name an ordinary file.");
        }

        var file = new AtomicFile(path, target);
        file.CreateDraft(FileOptions.DeleteOnClose).Dispose();
        return file;
    }

    public void Write(Action<Stream> write, CancellationToken cancellation)
    {
        using FileStream draft = CreateDraft(FileOptions.None);

        // After Ctrl-C the process may end before this method does.
        using CancellationTokenRegistration cleanup = cancellation.Register(() => File.Delete(draft.Name));
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(_target))
            {
                File.SetUnixFileMode(draft.SafeFileHandle, File.GetUnixFileMode(_target));
            }

            write(draft);
            draft.Flush(flushToDisk: true);
            draft.Close();
            cancellation.ThrowIfCancellationRequested();
            File.Move(draft.Name, _target, overwrite: true);
        }
        finally
        {
            File.Delete(draft.Name);
        }
    }

    /// <summary>Writes UTF-8.</summary>
    public void WriteText(Action<TextWriter> write, CancellationToken cancellation) => Write(
        stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            write(writer);
        },
        cancellation);

    // Renaming over a link would replace the link, and leave the file that it names stale.
    private static string Resolve(string path)
    {
        var file = new FileInfo(Path.GetFullPath(path));
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true) ?? file).FullName;
    }

    private FileStream CreateDraft(FileOptions options)
    {
        string folder = Path.GetDirectoryName(_target)!;
        try
        {
            string draft = Path.Combine(folder, $".unitmf-{Path.GetRandomFileName()}");
            return new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete, 4096, options);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            string cause = Directory.Exists(folder) ? "takes no new file" : "does not exist";
            throw new IOException($"Cannot write {Name}: the folder {folder} {cause}. Choose another.", failure);
        }
    }
}
