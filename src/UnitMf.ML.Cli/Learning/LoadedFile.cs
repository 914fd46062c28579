using Microsoft.ML;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;

namespace UnitMf.ML.Cli.Learning;

/// <summary>The cells of one file or several, and how they were read.</summary>
/// <param name="Data">The cells.</param>
/// <param name="Sources">What read them.</param>
/// <param name="Maxima">What its usage counts are shares of, if it has those.</param>
/// <param name="Account">What the user was told.</param>
internal sealed record LoadedFile(Dataset Data, IReadOnlyList<CellSource> Sources, UsageMaxima Maxima, string Account)
{
    /// <summary>The note in which a model lists the fingerprints of the files that it has learned from.</summary>
    private const string FilesNote = "UnitMf.Tool.Files";

    /// <summary>The first file's layout.</summary>
    public Layout Layout => Sources[0].Reader.Layout;

    public string Names => string.Join(" and ", Sources.Select(source => source.Name));

    /// <summary>The first file with the same cells as an earlier one here, or as one that the model has had.</summary>
    public CellSource? FindRepeat(UnitMfModelParameters? model)
    {
        HashSet<string> had = [.. FingerprintsIn(model)];
        return Sources.FirstOrDefault(source => !had.Add(source.Fingerprint));
    }

    /// <summary>Throws if a known user's usage counts could not be made shares as they were in training.</summary>
    public void RequireComparableCounts(ModelFile zip, Predicate<Cell>? isUsed = null)
    {
        if (Layout.Measure == Role.Count && !zip.Memory.HasMaxima
            && Array.Find(Data.Cells, cell => zip.Model.ContainsUser(cell.User) && isUsed?.Invoke(cell) != false)
                is { } mixed)
        {
            throw new UserException(
                $"The count of {Words.Quote(mixed.User)} for the item {Words.Quote(mixed.Item)} would become a " +
                "share of their highest in this file, and not in training. Give shares with --value, or train again.");
        }
    }

    /// <summary>Makes a model remember these files, and how to read more like them.</summary>
    /// <param name="model">A model that has learned from them.</param>
    /// <param name="earlier">What it remembered before, if they were an update. It only gains the new ids.</param>
    public UnitMfModelParameters RememberedBy(UnitMfModelParameters model, Memory? earlier = null)
    {
        IEnumerable<string> all = FingerprintsIn(model).Union(Sources.Select(source => source.Fingerprint));
        model = model.WithNote(FilesNote, string.Join(' ', all));
        return earlier is { IsKept: false } ? model : Memory.Attach(
            model,
            earlier?.Options ?? TrainingDefaults.Of(Layout, Sources[0].Reader.Options),
            user => earlier?.MaximumOf(user) ?? Maxima.Of(user),
            item => earlier?.PointsOf(item) ?? Sources.Max(each => each.Reader.PointsByItem.GetValueOrDefault(item)));
    }

    private static string[] FingerprintsIn(UnitMfModelParameters? model) =>
        model?.Notes.GetValueOrDefault(FilesNote)?.Split(' ') ?? [];
}
