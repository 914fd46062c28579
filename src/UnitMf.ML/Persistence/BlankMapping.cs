using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace UnitMf.ML.Persistence;

/// <summary>The first stage of a <see cref="StockChain"/>: it adds the working columns, all blank.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class BlankMapping : CustomMappingFactory<BlankMapping.Input, BlankMapping.Output>
{
    /// <summary>Saved zips find this class by this name. A change to its columns needs a new class and name.</summary>
    public const string Contract = "UnitMf.ML.Blank.V1";

    public override Action<Input, Output> GetMapping() => static (_, _) => { };

    internal sealed class Input;

    internal sealed class Output : ChainColumns
    {
        /// <summary>The constant that later stages turn into a key, and then into the model's text.</summary>
        [ColumnName(Model)]
        public int Zero { get; set; }
    }
}
