using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Persistence;

/// <summary>The stage of a <see cref="StockChain"/> that scores a row with the model that the chain carries.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class ScoreMapping : CustomMappingFactory<ScoreMapping.Input, ScoreMapping.Output>
{
    /// <summary>Saved zips find this class by this name. A change to its columns needs a new class and name.</summary>
    public const string Contract = "UnitMf.ML.Score.V1";

    public override Action<Input, Output> GetMapping() => static (row, output) => row.Score(output, date: "");

    internal class Input : ChainColumns
    {
        [ColumnName(Model)]
        public ReadOnlyMemory<char> ModelText { get; set; }

        public void Score(Output output, ReadOnlySpan<char> date)
        {
            BoundModel bound = Persistence.ModelText.Decode(ModelText);
            (int user, int item) = Locate(bound);
            output.Score = bound.Model.Score(user, item, TimeColumn.Parse(date, bound.TimeColumnName));
        }

        /// <summary>The model's indices of the row's ids.</summary>
        protected (int User, int Item) Locate(BoundModel bound) => (
            IndexOf(bound.User, bound.Model.State.Users.Ids, UserText, UserSigned, UserUnsigned),
            IndexOf(bound.Item, bound.Model.State.Items.Ids, ItemText, ItemSigned, ItemUnsigned));

        private static int IndexOf(
            IdBinding binding, IdMap ids, ReadOnlyMemory<char> text, long signed, ulong unsigned) => binding.Kind switch
            {
                IdKind.Text => ids.IndexOf(text.Span),
                IdKind.Signed => binding.IndexOf((ulong)signed, ids),
                _ => binding.IndexOf(unsigned, ids),
            };
    }

    internal sealed class Output
    {
        public float Score { get; set; }
    }
}
