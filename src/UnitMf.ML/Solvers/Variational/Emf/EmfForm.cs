using System.Numerics.Tensors;
using UnitMf.ML.Models;

namespace UnitMf.ML.Solvers;

/// <summary>EMF in the paper's terms: β is a user's least skill, and w is what each skill adds to it.</summary>
internal static class EmfForm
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
                Span<float> skills = table[user][..side.Rank];
                side.Read<SkillRule>(user, skills);
                table.Biases[user] = TensorPrimitives.Min<float>(skills);
                TensorPrimitives.Subtract(skills, table.Biases[user], skills);
            }

            EmfGrid.SnapUsers(table);
            return table;
        }

        public void Read(FactorTable table, int index, Span<float> parameters) =>
            TensorPrimitives.Add(table[index][..parameters.Length], table.Biases[index], parameters);
    }

    private sealed class ItemForm : IPaperForm
    {
        public FactorTable ToTable(Side side, int rank)
        {
            var table = new FactorTable(side.Count, rank);
            for (int item = 0; item < side.Count; item++)
            {
                side.Read<NeedRule>(item, table[item]);
            }

            EmfGrid.SnapItems(table);
            return table;
        }

        public void Read(FactorTable table, int index, Span<float> parameters) =>
            table[index][..parameters.Length].CopyTo(parameters);
    }
}
