using Microsoft.ML.Data;
using UnitMf.ML;
using UnitMf.ML.Models;

namespace Microsoft.ML;

/// <summary>A model's parameters as data, to save as text or to feed to another pipeline.</summary>
public static class UnitMfParametersCatalog
{
    /// <summary>Gives one row for each of a model's users, in the model's order.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="model">The parameters, from <c>GetUnitMfModel</c>.</param>
    /// <returns>
    /// The columns <c>User</c> (text), <c>Factors</c> (w, a vector of floats), <c>Bias</c> (EMF's β),
    /// <c>FallbackScore</c> (the score with an unknown item) and <c>CellCount</c>. Where rates drift, also the float
    /// <c>Shift</c> of <see cref="DriftSummary"/>.
    /// </returns>
    public static IDataView LoadUnitMfUsers(this DataOperationsCatalog catalog, UnitMfModelParameters model) =>
        Load(catalog, model, users: true);

    /// <summary>Gives one row for each of a model's items, in the model's order.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="model">The parameters, from <c>GetUnitMfModel</c>.</param>
    /// <returns>
    /// The columns <c>Item</c> (text), <c>Factors</c> (z, a vector of floats), <c>Bias</c> (SMF's −γ),
    /// <c>FallbackScore</c> (the score with an unknown user) and <c>CellCount</c>. Where rates drift, also the float
    /// <c>Shift</c> of <see cref="DriftSummary"/>.
    /// </returns>
    public static IDataView LoadUnitMfItems(this DataOperationsCatalog catalog, UnitMfModelParameters model) =>
        Load(catalog, model, users: false);

    /// <summary>Gives one row for each pair that has a record, whose score the parameters alone do not give.</summary>
    /// <param name="catalog">The data operations of an <see cref="MLContext"/>.</param>
    /// <param name="model">The parameters, from <c>GetUnitMfModel</c>.</param>
    /// <returns>
    /// The columns <c>User</c> and <c>Item</c> (text), and <c>Successes</c>, <c>Trials</c> and <c>Score</c> (floats),
    /// in the model's order of users and then of items. There are no rows unless the model <c>HasRecords</c>.
    /// </returns>
    public static IDataView LoadUnitMfRecords(this DataOperationsCatalog catalog, UnitMfModelParameters model)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(model);
        return catalog.LoadFromEnumerable(
            from user in Enumerable.Range(0, model.HasRecords ? model.Users.Count : 0)
            from pair in model.State.Tried.PairsOf(user)
            where pair.HasRecord
            select new RecordRow(model, user, pair),
            SchemaDefinition.Create(typeof(RecordRow), SchemaDefinition.Direction.Read));
    }

    private static IDataView Load(DataOperationsCatalog catalog, UnitMfModelParameters model, bool users)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(model);
        ModelSide side = users ? model.State.Users : model.State.Items;
        var schema = SchemaDefinition.Create(typeof(Row), SchemaDefinition.Direction.Read);
        schema[nameof(Row.Factors)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, side.Table.Rank);
        schema[nameof(Row.Id)].ColumnName = users ? DefaultColumns.User : DefaultColumns.Item;
        schema.RemoveAll(column => model.Drift is null && column.MemberName == nameof(Row.Shift));
        return catalog.LoadFromEnumerable(
            Enumerable.Range(0, side.Count).Select(index => new Row(model, side, users, index)), schema);
    }

    /// <summary>Works each column out when it is read, since fallback scores are costly and often unused.</summary>
    private sealed class Row(UnitMfModelParameters model, ModelSide side, bool isUser, int index)
    {
        public string Id => side.Ids[index];

        public float[] Factors => side.Table[index].ToArray();

        public float Bias => side.Table.BiasOf(index);

        public float FallbackScore => isUser ? model.Score(index, IdMap.Unknown) : model.Score(IdMap.Unknown, index);

        public int CellCount => (isUser ? model.State.Tried.OfUsers : model.State.Tried.OfItems)[index];

        public float Shift =>
            model.State.Drift!.ShiftOf(index, isUser, model.State.Dating!.PeriodFor(default)).Mean.Sum();
    }

    private sealed class RecordRow(UnitMfModelParameters model, int user, TriedPair pair)
    {
        public string User => model.Users[user];

        public string Item => model.Items[pair.Item];

        public float Successes => pair.Successes;

        public float Trials => pair.Trials;

        public float Score => model.Score(user, pair.Item);
    }
}
