using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>
/// SMF in the paper's terms. A user's bias is their first factor, which every item meets with a 1, and an item's bias
/// is −γ.
/// </summary>
internal static class SmfForm
{
    public static IPaperForm Users { get; } = new UserForm();

    public static IPaperForm Items { get; } = new ItemForm();

    private sealed class UserForm : IPaperForm
    {
        public FactorTable ToTable(Side side, int rank)
        {
            var table = new FactorTable(side.Count, rank);
            for (int user = 0; user < side.Count; user++)
            {
                side.Read<ProbitRule>(user, table[user]);
            }

            return table;
        }

        public void Read(FactorTable table, int index, Span<float> parameters) =>
            table[index][..parameters.Length].CopyTo(parameters);
    }

    private sealed class ItemForm : IPaperForm
    {
        public FactorTable ToTable(Side side, int rank)
        {
            var table = new FactorTable(side.Count, rank);
            for (int item = 0; item < side.Count; item++)
            {
                side.FeaturesOf(item).CopyTo(table[item]);
                table.Biases[item] = side.Members[item].Offset;
            }

            return table;
        }

        public void Read(FactorTable table, int index, Span<float> parameters)
        {
            Users.Read(table, index, parameters);
            parameters[0] = table.Biases[index];
        }
    }
}
