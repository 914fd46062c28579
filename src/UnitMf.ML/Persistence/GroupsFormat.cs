using UnitMf.ML.Models;
using static UnitMf.ML.Persistence.ByteReader;

namespace UnitMf.ML.Persistence;

/// <summary>The section of a model whose ids fall into separate groups.</summary>
internal static class GroupsFormat
{
    public static void Write(ByteWriter writer, Grouping groups)
    {
        writer.WriteCount(groups.Count);
        writer.WriteValues(groups.SharedCells);
        writer.WriteValues<byte>(groups.Users);
        writer.WriteValues<byte>(groups.Items);
        writer.WriteValues<float>(groups.Variances);
    }

    public static Beliefs Read(ref ByteReader reader, ModelState state, Beliefs beliefs)
    {
        (int count, long shared) = (reader.ReadCount(byte.MaxValue), reader.ReadValues<long>(1)[0]);
        byte[] users = reader.ReadValues<byte>(state.Users.TrainedCount);
        byte[] items = reader.ReadValues<byte>(state.Items.TrainedCount);
        float[] variances = reader.ReadValues<float>(count * count);
        Require(
            count > 1 && shared >= 0 && Math.Max(users.Max(), items.Max()) < count && variances.Min() >= 0,
            "Its groups are out of range.");
        return beliefs with { Groups = new(count, users, items, shared) { Variances = variances } };
    }
}
