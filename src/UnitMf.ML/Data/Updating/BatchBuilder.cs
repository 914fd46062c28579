using System.Globalization;
using Microsoft.ML;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Data;

/// <summary>Checks a caller's outcomes and attributes, and numbers their ids as a model does.</summary>
/// <param name="model">A model that has beliefs.</param>
/// <param name="holdsKnown">Whether only new ids move, as in a fold-in, so that each outcome must have one.</param>
internal sealed class BatchBuilder(UnitMfModelParameters model, bool holdsKnown)
{
    private readonly List<Outcome> _outcomes = [];
    private readonly List<DatedCell> _dated = [];

    public SideBuilder Users { get; } = new(model.State.Users, model.State.Tried.OfUsers, "user");

    public SideBuilder Items { get; } = new(model.State.Items, model.State.Tried.OfItems, "item");

    /// <param name="outcomes">The outcomes.</param>
    /// <param name="noun">What an error calls one of them.</param>
    /// <param name="parameter">The caller's parameter that holds them.</param>
    public void Add(IEnumerable<UnitMfOutcome> outcomes, string noun, string parameter)
    {
        (bool usesTrials, float typical) = (model.UsesTrials, model.State.Beliefs!.Noise.TypicalTrials);
        foreach (UnitMfOutcome given in outcomes)
        {
            (string user, string item, double value, double? trials) = given;
            Require(!string.IsNullOrEmpty(user), "has no user. Give it an id, or leave it out.");
            Require(!string.IsNullOrEmpty(item), "has no item. Give it an id, or leave it out.");
            if (value is not (>= 0 and <= 1))
            {
                throw Bad($"has the value {value}. Values must lie in [0,1]: rescale it, or leave it out.");
            }

            if (trials is not (null or (>= 1 and <= float.MaxValue)))
            {
                throw Bad($"has {trials} trials. Pass a finite number of at least 1, or null.");
            }

            float count = usesTrials ? (float)(trials ?? (value is 0 or 1 ? 1 : typical)) : 1;
            var outcome = new Outcome(Users.Number(user), Items.Number(item), (float)value, count);
            Require(
                !holdsKnown || outcome.User >= model.Users.Count || outcome.Item >= model.Items.Count
                || Users.TryStart(outcome.User) | Items.TryStart(outcome.Item),
                "has a user and an item that the model already knows. Pass it to Update, or leave it out.");
            if (model.LatestDate is { } latest)
            {
                Require(given.Time != default(DateTime), "has a date that was never set. Give it one, or null.");
                DateTime time = Dating.Normalise(given.Time ?? latest);
                _dated.Add(new(outcome.User, outcome.Item, outcome.Value, count, time));
            }

            _outcomes.Add(outcome);
        }

        void Require(bool condition, string problem)
        {
            if (!condition)
            {
                throw Bad($"{problem}");
            }
        }

        ArgumentException Bad(FormattableString problem) => new(
            $"{noun} {_outcomes.Count} {problem.ToString(CultureInfo.InvariantCulture)} " +
            $"({noun}s count from 0, and none has been taken in.)",
            parameter);
    }

    public OutcomeBatch Build() =>
        OutcomeBatch.Of(_outcomes, Users.Build(), Items.Build()) with { HoldsKnown = holdsKnown, Dated = [.. _dated] };

    /// <summary>The ids of one side: the model's own, and then the new ones in the order in which they come.</summary>
    internal sealed class SideBuilder(ModelSide side, CellCounts cellCounts, string role)
    {
        private readonly OrderedDictionary<string, bool> _new = [];
        private readonly HashSet<int> _starters = [];

        /// <summary>Whether all of the side's known ids must stand still, even those that have no cell.</summary>
        public bool IsHeld { get; set; }

        /// <summary>The attributes that were given, if any.</summary>
        public AttributeTable? Table { get; private set; }

        public int Number(string id)
        {
            int index = side.Ids.IndexOf(id);
            if (index == IdMap.Unknown)
            {
                _new.TryAdd(id, default, out int order);
                index = side.Count + order;
            }

            return index;
        }

        /// <summary>Lets a known id move as a newcomer does, if the model has it from its attributes alone.</summary>
        public bool TryStart(int index)
        {
            bool starts = !IsHeld && index >= side.TrainedCount && cellCounts[index] == 0;
            if (starts)
            {
                _starters.Add(index);
            }

            return starts;
        }

        /// <param name="attributes">A table of attributes, or null.</param>
        /// <param name="addsIds">Whether every id that it describes joins the model.</param>
        public void Describe(IDataView? attributes, bool addsIds)
        {
            if (attributes is null)
            {
                return;
            }

            AttributeEncoder encoder = side.Attributes?.Encoder ?? throw new NotSupportedException(
                $"The model was trained without {role} attributes. Train it again with them, or pass cells alone.");
            AttributeTable table = Table = new AttributeReader(role, warn: null).Read(attributes, encoder);
            foreach (string id in table.Ids.Where((_, row) => addsIds && !table.IsBlank(row)))
            {
                Number(id);
            }
        }

        public NewIds Build()
        {
            string[] ids = [.. _new.Keys];
            return new(ids, Table is null ? null : new MemberAttributes(
                side.Attributes!.Encoder,
                Table,
                Array.ConvertAll(ids, id => Table.Ids.IndexOf(id)),
                RowKernel.For(VectorWidths.Best)))
            {
                Starters = _starters,
            };
        }
    }
}
