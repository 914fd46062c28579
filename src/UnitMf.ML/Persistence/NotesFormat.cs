using System.Globalization;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>The part of a model's bytes that holds named texts: its own notes, and some rarely used settings.</summary>
internal static class NotesFormat
{
    private const string Level = "UnitMf.IntervalLevel", Trials = "UnitMf.IntervalTrials";
    private const string Time = "UnitMf.TimeColumn";
    private const string UserDates = "UnitMf.UsersAreDates", ItemDates = "UnitMf.ItemsAreDates";

    public static bool IsReserved(string name) => name is Level or Trials or Time or UserDates or ItemDates;

    public static void Write(ByteWriter writer, BoundModel bound)
    {
        (ModelState state, IntervalBinding? intervals) = (bound.Model.State, bound.Intervals);
        var notes = new OrderedDictionary<string, string?>(state.Notes!)
        {
            [UserDates] = state.Users.Ids.HoldsDates ? "" : null,
            [ItemDates] = state.Items.Ids.HoldsDates ? "" : null,
            [Level] = intervals?.Level.Share.ToString(CultureInfo.InvariantCulture),
            [Trials] = intervals is null ? null : intervals.TrialsColumnName ?? "",
            [Time] = bound.TimeColumnName,
        };
        writer.WriteCount(notes.Values.Count(text => text is not null));
        foreach ((string name, string? text) in notes)
        {
            if (text is not null)
            {
                writer.WriteText(name);
                writer.WriteText(text);
            }
        }
    }

    public static (ModelState State, IntervalBinding? Intervals, string? TimeColumnName) Read(
        ref ByteReader reader, ModelState state)
    {
        var notes = new OrderedDictionary<string, string>();
        for (int left = reader.ReadCount(reader.Remaining / 2); left > 0; left--)
        {
            Require(notes.TryAdd(reader.ReadText(), reader.ReadText()), "It has a note twice.");
        }

        IntervalBinding? intervals = null;
        if (notes.Remove(Level, out string? level) && notes.Remove(Trials, out string? trials))
        {
            Require(
                double.TryParse(level, CultureInfo.InvariantCulture, out double share) && IntervalLevel.IsValid(share),
                "The level of its intervals is out of range.");
            intervals = new IntervalBinding(new IntervalLevel(share), trials is "" ? null : trials);
        }

        state = state.WithDates(notes.Remove(UserDates), notes.Remove(ItemDates));
        notes.Remove(Time, out string? time);
        return (state with { Notes = [.. notes] }, intervals, time);
    }
}
