using System.Globalization;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>The part of a model's bytes that holds named texts: its notes, and its transformer's intervals.</summary>
internal static class NotesFormat
{
    private const string Level = "UnitMf.IntervalLevel", Trials = "UnitMf.IntervalTrials";

    public static void Write(ByteWriter writer, KeyValuePair<string, string>[] notes, IntervalBinding? intervals)
    {
        if (intervals is not null)
        {
            notes =
            [
                .. notes,
                new(Level, intervals.Level.Share.ToString(CultureInfo.InvariantCulture)),
                new(Trials, intervals.TrialsColumnName ?? ""),
            ];
        }

        writer.WriteCount(notes.Length);
        foreach ((string name, string text) in notes)
        {
            writer.WriteText(name);
            writer.WriteText(text);
        }
    }

    public static (KeyValuePair<string, string>[] Notes, IntervalBinding? Intervals) Read(ref ByteReader reader)
    {
        var notes = new KeyValuePair<string, string>[reader.ReadCount(reader.Remaining / 2)];
        foreach (ref KeyValuePair<string, string> note in notes.AsSpan())
        {
            note = new(reader.ReadText(), reader.ReadText());
        }

        if (notes is not [.. var own, (Level, string level), (Trials, string trials)])
        {
            return (notes, null);
        }

        Require(
            double.TryParse(level, CultureInfo.InvariantCulture, out double share) && IntervalLevel.IsValid(share),
            "The level of its intervals is out of range.");
        return (own, new IntervalBinding(new IntervalLevel(share), trials is "" ? null : trials));
    }
}
