namespace UnitMf.ML.Persistence;

/// <summary>ML.NET saves and loads by way of a temporary folder, and without one reports a missing file.</summary>
internal static class TemporaryFolder
{
    /// <summary>Finds out now whether a later save would fail for want of the folder.</summary>
    public static void Require()
    {
        try
        {
            Directory.CreateDirectory(Path.Combine(Path.GetTempPath(), Path.GetRandomFileName())).Delete();
        }
        catch (Exception failure) when (Caused(failure))
        {
            throw Explain(failure);
        }
    }

    /// <summary>
    /// The folder is made before any step loads, so that failure comes unwrapped. From inside a step, a plain
    /// <see cref="IOException"/> is a full disk, whereas a missing file is a missing assembly.
    /// </summary>
    public static bool Caused(Exception failure) =>
        failure is (IOException and not EndOfStreamException) or UnauthorizedAccessException
        || failure.GetBaseException().GetType() == typeof(IOException);

    public static IOException Explain(Exception failure) => new(
        "ML.NET needs a writable temporary folder to save or load a model. Set TMPDIR (TMP on Windows) to one with " +
        $"room for the model. Writing failed with: {failure.GetBaseException().Message}",
        failure);
}
