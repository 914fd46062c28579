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

    public override Action<Input, Output> GetMapping() => static (row, output) =>
    {
        (UnitMfModelParameters model, IdBinding user, IdBinding item) = ModelText.Decode(row.ModelText);
        output.Score = model.Score(
            IndexOf(user, model.State.Users.Ids, row.UserText, row.UserSigned, row.UserUnsigned),
            IndexOf(item, model.State.Items.Ids, row.ItemText, row.ItemSigned, row.ItemUnsigned));
    };

    private static int IndexOf(IdBinding binding, IdMap ids, ReadOnlyMemory<char> text, long signed, ulong unsigned) =>
        binding.Kind switch
        {
            IdKind.Text => ids.IndexOf(text.Span),
            IdKind.Signed => binding.IndexOf((ulong)signed, ids),
            _ => binding.IndexOf(unsigned, ids),
        };

    internal sealed class Input : ChainColumns
    {
        [ColumnName(Model)]
        public ReadOnlyMemory<char> ModelText { get; set; }
    }

    internal sealed class Output
    {
        public float Score { get; set; }
    }
}
