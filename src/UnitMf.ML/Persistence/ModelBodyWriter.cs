using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Persistence;

/// <summary>Writes the body of the current format version; <see cref="ModelBodyReader"/> mirrors it.</summary>
internal static class ModelBodyWriter
{
    public static void Write(ByteWriter writer, BoundModel bound)
    {
        ModelState state = bound.Model.State;
        writer.WriteText(bound.Model.Method);
        writer.WriteCount(bound.Model.Rank);
        WriteSide(writer, state.Users);
        WriteSide(writer, state.Items);
        writer.WriteList(state.Constants);
        writer.WriteValues(state.OverallRate);
        WriteSeen(writer, state.Seen, state.Users.Count, state.Items.Count);
        writer.WriteList(state.History.Losses);
        writer.WriteFlag(state.History.Converged);
        BeliefsFormat.Write(writer, state.Beliefs);
        WriteBinding(writer, bound.User);
        WriteBinding(writer, bound.Item);
        AttributesFormat.Write(writer, state.Users.Attributes);
        AttributesFormat.Write(writer, state.Items.Attributes);
        NotesFormat.Write(writer, state, bound.Intervals);
    }

    private static void WriteSide(ByteWriter writer, ModelSide side)
    {
        writer.WriteCount(side.Count);
        writer.WriteCount(side.TrainedCount);
        writer.WriteIds(side.Ids);
        writer.WriteValues<float>(side.Table.Factors);
        writer.WriteList(Array.TrueForAll(side.Table.Biases, bias => bias == 0) ? [] : side.Table.Biases);
    }

    private static void WriteSeen(ByteWriter writer, SeenPairs seen, int userCount, int itemCount)
    {
        for (int user = 0; user < userCount; user++)
        {
            writer.WriteCount(seen.CellCountOfUser(user));
        }

        if (writer.WriteFlag(seen.HasPairs))
        {
            writer.WriteValues<uint>(seen.Items.Words);
            return;
        }

        for (int item = 0; item < itemCount; item++)
        {
            writer.WriteCount(seen.CellCountOfItem(item));
        }
    }

    private static void WriteBinding(ByteWriter writer, IdBinding binding)
    {
        writer.WriteText(binding.ColumnName);
        writer.WriteCount((int)binding.Kind);
        if (binding.Keys is { } keys)
        {
            writer.WriteNumber(keys.KeyCount);
            writer.WriteCount(keys.Runs.Length);
            foreach (KeyMap.Run run in keys.Runs)
            {
                writer.WriteNumber(run.FirstKey);
                writer.WriteCount(run.FirstIndex);
                writer.WriteCount(run.Length);
            }
        }
    }
}
