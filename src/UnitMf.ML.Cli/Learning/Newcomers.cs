using Microsoft.ML;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Cli.Learning;

/// <summary>Folds every id that a model lacks into it, from those of its cells and attributes that it can.</summary>
internal sealed class Newcomers
{
    private readonly Dataset? _data;
    private readonly Side[] _sides;

    public Newcomers(
        UnitMfModelParameters model,
        Dataset? data,
        (IDataView? Users, IDataView? Items) attributes,
        CancellationToken cancellation)
    {
        (Model, _data) = (model, data);
        _sides =
        [
            new(Role.User, model.State.Users, data, attributes.Users),
            new(Role.Item, model.State.Items, data, attributes.Items),
        ];

        // A cell between two newcomers can be used once one of them is in, so each round may let more in.
        int before;
        do
        {
            before = Users.Count + Items.Count;
            foreach (Side side in _sides)
            {
                foreach (string id in side.Waiting.ToArray())
                {
                    cancellation.ThrowIfCancellationRequested();
                    TryAdd(side, id);
                }
            }
        }
        while (Users.Count + Items.Count > before);
    }

    public UnitMfModelParameters Model { get; private set; }

    public IReadOnlyList<string> Users => _sides[0].Added;

    public IReadOnlyList<string> Items => _sides[1].Added;

    /// <summary>The new ids that have no attribute, and no cell with an id that the model has.</summary>
    public string[] LeftOut => [.. _sides.SelectMany(side => side.Waiting)];

    public int UsedCells { get; private set; }

    private void TryAdd(Side side, string id)
    {
        bool isUser = side.Role == Role.User;
        UnitMfObservation[] cells =
        [
            .. from cell in side.Cells[id]
               where isUser ? Model.ContainsItem(cell.Item) : Model.ContainsUser(cell.User)
               select new UnitMfObservation(
                   isUser ? cell.Item : cell.User, cell.Label, _data!.TrialsColumn is null ? null : cell.Trials),
        ];
        IDataView? attributes = side.AttributesOf(id);
        if (cells is [] && attributes is null)
        {
            return;
        }

        Model = (isUser, attributes) switch
        {
            (true, null) => Model.FoldInUser(id, cells),
            (true, _) => Model.FoldInUser(id, cells, attributes),
            (false, null) => Model.FoldInItem(id, cells),
            (false, _) => Model.FoldInItem(id, cells, attributes),
        };
        side.Waiting.Remove(id);
        side.Added.Add(id);
        UsedCells += cells.Length;
    }

    private sealed class Side
    {
        private readonly IDataView? _attributes;
        private readonly HashSet<string> _described = [];

        public Side(Role role, ModelSide known, Dataset? data, IDataView? attributes)
        {
            (Role, _attributes) = (role, attributes);
            Cells = (data?.Cells ?? []).ToLookup(cell => role == Role.User ? cell.User : cell.Item);
            IEnumerable<string> listed = [];
            if (attributes is not null)
            {
                AttributeTable table =
                    new AttributeReader(role.Word(), warn: null).Read(attributes, known.Attributes!.Encoder);
                _described = [.. table.Ids.Where((_, row) => !table.IsBlank(row))];
                listed = table.Ids;
            }

            Waiting =
                [.. Cells.Select(cells => cells.Key).Union(listed).Where(id => known.Ids.IndexOf(id) == IdMap.Unknown)];
        }

        public Role Role { get; }

        public ILookup<string, Cell> Cells { get; }

        public List<string> Waiting { get; }

        public List<string> Added { get; } = [];

        public IDataView? AttributesOf(string id) => _described.Contains(id) ? _attributes : null;
    }
}
