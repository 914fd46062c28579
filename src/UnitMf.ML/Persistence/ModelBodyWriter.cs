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
        WriteSeen(writer, state.Seen, state.Users.Count);
        writer.WriteList(state.History.Losses);
        writer.WriteCount(state.History.Converged ? 1 : 0);
        WriteBeliefs(writer, state.Beliefs);
        WriteBinding(writer, bound.User);
        WriteBinding(writer, bound.Item);
    }

    private static void WriteSide(ByteWriter writer, ModelSide side)
    {
        writer.WriteCount(side.Count);
        writer.WriteCount(side.TrainedCount);
        for (int index = 0; index < side.Count; index++)
        {
            writer.WriteCount(side.Ids.GetSpan(index).Length);
        }

        for (int index = 0; index < side.Count; index++)
        {
            writer.WriteChars(side.Ids.GetSpan(index));
        }

        writer.WriteValues<float>(side.Table.Factors);
        writer.WriteList(Array.TrueForAll(side.Table.Biases, bias => bias == 0) ? [] : side.Table.Biases);
    }

    private static void WriteSeen(ByteWriter writer, SeenPairs seen, int userCount)
    {
        for (int user = 0; user < userCount; user++)
        {
            writer.WriteCount(seen.CellCountOfUser(user));
        }

        writer.WriteValues<uint>(seen.Items.Words);
    }

    private static void WriteBeliefs(ByteWriter writer, Beliefs? beliefs)
    {
        writer.WriteCount(beliefs?.Rank ?? 0);
        if (beliefs is not null)
        {
            writer.WriteValues(beliefs.Noise.Floor, beliefs.Noise.PerTrial, beliefs.Noise.TypicalTrials);
            foreach (Population side in (Population[])[beliefs.Users, beliefs.Items])
            {
                writer.WriteValues<float>([.. side.Mean, .. side.Covariance, .. side.Shape, side.Spread]);
            }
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
