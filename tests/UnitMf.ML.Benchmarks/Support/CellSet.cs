using Microsoft.ML.Data;
using UnitMf.ML.Tests.Support;

namespace UnitMf.ML.Benchmarks.Support;

/// <summary>One known value, with ids numbered from 0. Trials are 0 where they are not known.</summary>
internal readonly record struct Cell(int User, int Item, float Value, float Trials = 0);

/// <summary>Training and test cells that every contender gets alike. Test cells may have ids past the counts.</summary>
internal sealed record CellSet(Cell[] Train, Cell[] Test, int UserCount, int ItemCount)
{
    public static string Folder => RealData.Folder(checkout: Environment.CurrentDirectory);

    public string? TrialsColumnName => Train[0].Trials > 0 ? nameof(Row.Trials) : null;

    public static CellSet Load(string name)
    {
        Dictionary<string, int> users = [], items = [];
        Cell[] train = Read("train.csv");
        (int userCount, int itemCount) = (users.Count, items.Count);
        return new CellSet(train, Read("test.csv"), userCount, itemCount);

        Cell[] Read(string file) =>
        [
            .. from cell in Problem.Read(name, file)
               select new Cell(Number(users, cell.User), Number(items, cell.Item), cell.Label, cell.Trials),
        ];

        static int Number(Dictionary<string, int> ids, string id) =>
            ids.TryAdd(id, ids.Count) ? ids.Count - 1 : ids[id];
    }

    /// <summary>The training cells with key columns, in a cache that is already full.</summary>
    public IDataView ToCachedView()
    {
        var ml = new MLContext();
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.User)].ColumnType = new KeyDataViewType(typeof(uint), UserCount);
        schema[nameof(Row.Item)].ColumnType = new KeyDataViewType(typeof(uint), ItemCount);
        IDataView view = ml.Data.LoadFromEnumerable(Train.Select(Row.Of), schema);
        IDataView cached = ml.Data.Cache(view, [.. view.Schema.Select(column => column.Name)]);
        _ = cached.GetColumn<float>(nameof(Row.Label)).Count();
        return cached;
    }

    public double TestError(Func<int, int, float> score) =>
        Math.Sqrt(Test.Average(cell => Math.Pow(cell.Value - score(cell.User, cell.Item), 2)));

    public double TestError(UnitMfModelParameters model) =>
        TestError((user, item) => model.Predict($"{user}", $"{item}"));

    private sealed class Row
    {
        public uint User { get; set; }

        public uint Item { get; set; }

        public float Label { get; set; }

        public float Trials { get; set; }

        public static Row Of(Cell cell) =>
            new() { User = (uint)cell.User, Item = (uint)cell.Item, Label = cell.Value, Trials = cell.Trials };
    }
}
