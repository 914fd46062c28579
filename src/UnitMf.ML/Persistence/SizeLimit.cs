using System.Globalization;
using System.Text;
using UnitMf.ML.Data;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Persistence;

/// <summary>Tells before training whether the model will fit in a zip, from an upper bound on its bytes.</summary>
/// <param name="MostBytes">What a zip holds.</param>
/// <param name="Refuses">Whether the model is of no use unless it is saved. If not, the caller gets a warning.</param>
internal sealed record SizeLimit(long MostBytes = ModelText.MaxBytes, bool Refuses = false)
{
    /// <summary>
    /// Beside its text and factors: lengths and counts, a bias, beliefs, and a key or the tool's note.
    /// </summary>
    private const int BytesPerId = 40;

    private const int PatternBytes = 24 * sizeof(float), BytesPerRecord = 2 * sizeof(float);

    /// <summary>What dates add to an id and to a record: the drifting parts, and an id's last date.</summary>
    private const int DatedBytes = 32;

    /// <summary>This share is left for what does not grow with the ids: priors, and the models of attributes.</summary>
    private const double Reserve = 0.02;

    private long Usable => (long)((1 - Reserve) * MostBytes);

    /// <summary>Returns the highest rank at which the model can be saved, or no bound if it cannot be anyway.</summary>
    /// <param name="data">The cells.</param>
    /// <param name="newIds">The users and the items that have attributes and no cell.</param>
    /// <param name="rank">The least rank that the model may have.</param>
    /// <param name="keepsPairs">Whether it keeps its seen pairs.</param>
    /// <param name="warn">Takes the warning.</param>
    /// <exception cref="ArgumentException">The model would be too large, and this limit refuses such.</exception>
    public int Check(
        TrainingData data, (string[] Users, string[] Items) newIds, int rank, bool keepsPairs, Action<string>? warn)
    {
        (long rest, long pairs, long perFactor) = Estimate(data, newIds);
        pairs = keepsPairs ? pairs : 0;
        long room = Usable - rest - pairs;
        if (room >= rank * perFactor)
        {
            return (int)(room / perFactor);
        }

        long mostRank = (room + pairs) / perFactor;
        string cure = room + pairs >= rank * perFactor ? "Leave out its seen pairs (KeepSeenPairs = false)"
            : mostRank > 0 ? $"Set Rank to at most {mostRank}{(keepsPairs ? ", and leave out the seen pairs" : "")}"
            : "Drop the ids with the fewest cells";
        string message = string.Create(
            CultureInfo.InvariantCulture,
            $"The model could not be saved: at rank {rank} it may take {rest + pairs + (rank * perFactor):N0} bytes, " +
            $"and a zip holds {MostBytes:N0}. {cure}.");
        if (Refuses)
        {
            throw new ArgumentException(message);
        }

        warn?.Invoke(message);
        return int.MaxValue;
    }

    /// <summary>Whether a model of this rank can still be saved with records. If not, the caller is warned.</summary>
    public bool AllowsRecords(
        TrainingData data, (string[] Users, string[] Items) newIds, int rank, Action<string>? warn)
    {
        (long rest, long pairs, long perFactor) = Estimate(data, newIds);
        long room = Usable - rest - pairs - (rank * perFactor);
        long mostPairs = Math.Min(data.CellCount, (long)data.Users.Count * data.Items.Count);
        long records = (BytesPerRecord + (data.Log is null ? 0 : DatedBytes)) * mostPairs;
        if (room >= records)
        {
            return true;
        }

        warn?.Invoke(string.Create(
            CultureInfo.InvariantCulture,
            $"The pairs' own records are left out: they may take {records:N0} bytes, and a " +
            $"zip has room for {Math.Max(0, room):N0} more. Set UseOwnRecord = false, or train on fewer cells."));
        return false;
    }

    /// <summary>The bytes of the ids, of the list of seen pairs, and of each factor.</summary>
    private static (long Ids, long Pairs, long PerFactor) Estimate(
        TrainingData data, (string[] Users, string[] Items) newIds)
    {
        int items = data.Items.Count + newIds.Items.Length;
        long ids = (long)data.Users.Count + newIds.Users.Length + items;
        int perId = BytesPerId + (data.Log is null ? 0 : DatedBytes);
        long rest = (perId * ids) + ((long)PatternBytes * items) + BytesOf(data.Users.Text)
            + BytesOf(data.Items.Text) + newIds.Users.Concat(newIds.Items).Sum(id => BytesOf(id));
        return (rest, sizeof(uint) * PackedIntegers.WordCount(data.CellCount, items), sizeof(float) * ids);
    }

    private static long BytesOf(ReadOnlySpan<char> text) => Ascii.IsValid(text) ? text.Length : 3L * text.Length;
}
