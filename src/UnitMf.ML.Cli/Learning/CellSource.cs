using System.IO.Hashing;
using System.Runtime.InteropServices;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Learning;

/// <summary>One open file of known cells, among any others that a command reads with it.</summary>
internal sealed class CellSource(InputFile file, ReadOptions options)
{
    private ulong _sum;

    public string Name => file.Name;

    public ObservationReader Reader { get; } = new(file, options);

    /// <summary>
    /// Stands for the observations of the last pass, whatever their order, the file's name and its format. Models keep
    /// these, so the way in which it is worked out must not change.
    /// </summary>
    public string Fingerprint => $"{_sum:x16}";

    public bool HasDates => Reader.Layout.Time is not null;

    /// <summary>Whether each observation is some successes out of some trials.</summary>
    private bool HasCounts => Reader.Layout is { Measure: Role.Outcome } or { Trials: not null };

    /// <summary>What some files measure together, and whether with trials. Counts may differ in form.</summary>
    public static (Role Measure, bool HasTrials) CommonMeasure(IReadOnlyList<CellSource> sources)
    {
        CellSource first = sources[0];
        if (sources.FirstOrDefault(each =>
            each.HasCounts != first.HasCounts
            || (!each.HasCounts && each.Reader.Layout.Measure != first.Reader.Layout.Measure)) is { } other)
        {
            throw new UserException(
                $"{first.Name} is read as {first.Reader.Layout}, and {other.Name} as {other.Reader.Layout}. " +
                "These do not measure the same. Give both files the same columns, with trials in both or in neither.");
        }

        Role measure = first.Reader.Layout.Measure!.Value;
        return (sources.All(each => each.Reader.Layout.Measure == measure) ? measure : Role.Successes, first.HasCounts);
    }

    /// <summary>Starts a pass over the file.</summary>
    /// <param name="measure">What the amounts are to be, as <see cref="CommonMeasure"/> gives it.</param>
    /// <param name="progress">Is told now and then what share of the file has been read.</param>
    public IEnumerable<Observation> Read(Role measure, Action<double?> progress)
    {
        _sum = 0;
        bool toSuccesses = measure == Role.Successes && Reader.Layout.Measure == Role.Value;
        foreach (Observation seen in Reader.Read(() => progress(file.Progress)))
        {
            ulong ofIds = Hash<char>(seen.Item, Hash<char>(seen.User, seed: 0));
            ulong ofCell = Hash([(float)seen.Amount, (float)seen.Trials], ofIds);
            _sum += seen.Time == default ? ofCell : Hash([seen.Time.Ticks], ofCell);
            yield return toSuccesses ? seen with { Amount = seen.Amount * seen.Trials } : seen;
        }
    }

    private static ulong Hash<T>(ReadOnlySpan<T> values, ulong seed)
        where T : unmanaged => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values), (long)seed);
}
