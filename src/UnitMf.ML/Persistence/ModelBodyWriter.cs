using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Persistence;

/// <summary>Writes the body of the current format version; <see cref="ModelBodyReader"/> mirrors it.</summary>
internal static class ModelBodyWriter
{
    /// <param name="writer">Takes the bytes.</param>
    /// <param name="bound">The model.</param>
    /// <param name="pairs">Its pairs as one list; null if it has left them out.</param>
    public static void Write(ByteWriter writer, BoundModel bound, PairList? pairs)
    {
        ModelState state = bound.Model.State;
        writer.WriteText(bound.Model.Method);
        writer.WriteCount(bound.Model.Rank);
        WriteSide(writer, state.Users);
        WriteSide(writer, state.Items);
        writer.WriteList(state.Constants);
        writer.WriteValues(state.OverallRate);
        PairsFormat.Write(writer, state, pairs);
        writer.WriteList(state.History.Losses);
        writer.WriteFlag(state.History.Converged);
        BeliefsFormat.Write(writer, state);
        WriteBinding(writer, bound.User);
        WriteBinding(writer, bound.Item);
        AttributesFormat.Write(writer, state.Users.Attributes);
        AttributesFormat.Write(writer, state.Items.Attributes);
        NotesFormat.Write(writer, bound);
        SectionsFormat.Write(writer, state, pairs);
    }

    private static void WriteSide(ByteWriter writer, ModelSide side)
    {
        writer.WriteCount(side.Count);
        writer.WriteCount(side.TrainedCount);
        writer.WriteIds(side.Ids);
        bool hasBiases = false;
        for (int index = 0; index < side.Count; index++)
        {
            writer.WriteValues(side.Table[index]);
            hasBiases |= side.Table.BiasOf(index) != 0;
        }

        int biasCount = hasBiases ? side.Count : 0;
        writer.WriteCount(biasCount);
        writer.WriteEach(biasCount, side.Table.BiasOf);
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
