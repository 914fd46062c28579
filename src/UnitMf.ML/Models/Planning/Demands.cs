namespace UnitMf.ML.Models;

/// <summary>What a plan must meet, known to be free of contradictions. Users and items go by index here.</summary>
internal sealed class Demands
{
    private const int MostNamed = 10;

    private readonly List<string> _faults = [];

    /// <exception cref="ArgumentException">Some demands cannot be met; the message names them.</exception>
    public Demands(UnitMfModelParameters model, IReadOnlyDictionary<string, int> places, AssignmentOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.ItemsPerUser);
        (string User, string Item)[] required = ToSet(options.FixedPairs), forbidden = ToSet(options.ForbiddenPairs);
        HashSet<string> absent = [.. InactiveUsers(model, options.ActiveSince)];
        absent.ExceptWith(required.Select(pair => pair.User));
        Items = new(places.Keys, "item", model.ContainsItem, item => places[item]);
        Users = new(
            (options.Users ?? model.Users).Where(user => !absent.Contains(user)),
            "user",
            model.ContainsUser,
            user => options.ItemsByUser?.GetValueOrDefault(user, options.ItemsPerUser) ?? options.ItemsPerUser);

        // A rule about an id that exists nowhere is a slip, and the id that it meant would escape the rule.
        _faults.AddRange(Users.Strangers([.. forbidden.Select(pair => pair.User), .. options.ItemsByUser?.Keys ?? []]));
        _faults.AddRange(Items.Strangers(forbidden.Select(pair => pair.Item)));
        _faults.AddRange(required.Intersect(forbidden).Select(pair => $"{Name(pair)} is both fixed and forbidden."));
        _faults.AddRange(required.Where(pair => !Users.Has(pair.User))
            .Select(pair => $"{Name(pair)} is fixed, but that user is not available."));
        _faults.AddRange(required.Where(pair => !Items.Has(pair.Item))
            .Select(pair => $"{Name(pair)} is fixed, but that item is not among the places."));
        _faults.AddRange(Users.Reserve(required.ToLookup(pair => pair.User, pair => pair.Item)));
        _faults.AddRange(Items.Reserve(required.ToLookup(pair => pair.Item, pair => pair.User)));
        if (_faults.Count > 0)
        {
            string more = _faults.Count > MostNamed ? $" There are {_faults.Count - MostNamed} more." : "";
            throw new ArgumentException(
                "No plan can meet these demands, so change or drop them. " +
                $"{string.Join(' ', _faults.Take(MostNamed))}{more}");
        }

        (Fixed, Forbidden) = (Locate(required), Locate(forbidden));
    }

    public Party Users { get; }

    public Party Items { get; }

    public (int User, int Item)[] Fixed { get; }

    /// <summary>Those that concern this plan.</summary>
    public (int User, int Item)[] Forbidden { get; }

    private static IEnumerable<string> InactiveUsers(UnitMfModelParameters model, DateTime? since)
    {
        if (since is not { } date)
        {
            return [];
        }

        Dating dating = model.RequireDates(nameof(AssignmentOptions.ActiveSince));
        Predicate<int> isInactive = dating.InactiveSince(date, ofUsers: true);
        return model.Users.Where((_, user) => isInactive(user));
    }

    private static string Name((string User, string Item) pair) => $"'{pair.User}' in '{pair.Item}'";

    private static (string User, string Item)[] ToSet(IEnumerable<(string User, string Item)>? pairs) =>
    [
        .. (pairs ?? []).Distinct().Select(pair => pair is (not null, not null)
            ? pair
            : throw new ArgumentException("A fixed or forbidden pair holds a null id. Remove it.")),
    ];

    private (int, int)[] Locate((string User, string Item)[] pairs) =>
    [
        .. from pair in pairs
           where Users.Has(pair.User) && Items.Has(pair.Item)
           select (Users.Ids.IndexOf(pair.User), Items.Ids.IndexOf(pair.Item)),
    ];

    /// <summary>The users or the items of a plan.</summary>
    internal sealed class Party
    {
        private readonly string _role;
        private readonly Predicate<string> _isInModel;

        public Party(IEnumerable<string> ids, string role, Predicate<string> isInModel, Func<string, int> limitOf)
        {
            (_role, _isInModel) = (role, isInModel);
            Ids = IdMap.From(
                ids.Distinct().Select(id => id ?? throw new ArgumentException($"A {role}'s id is null. Remove it.")));
            Room = [.. Ids.Select(limitOf)];
        }

        public IdMap Ids { get; }

        /// <summary>How many more pairs each id may be in, beside its fixed ones.</summary>
        public int[] Room { get; }

        public bool Has(string id) => Ids.IndexOf(id) != IdMap.Unknown;

        public IEnumerable<string> Strangers(IEnumerable<string> named) =>
            from id in named.Distinct()
            where !Has(id) && !_isInModel(id)
            select $"A rule names the {_role} '{id}', which neither the plan nor the model has.";

        /// <summary>Takes the fixed pairs out of the room, and returns what is wrong with the limits.</summary>
        public List<string> Reserve(ILookup<string, string> partners)
        {
            List<string> faults = [];
            foreach ((int index, string id) in Ids.Index())
            {
                int limit = Room[index], count = partners[id].Count();
                if (limit < count)
                {
                    faults.Add(FormattableString.Invariant($"The {_role} '{id}' has a limit of {limit}") + (limit < 0
                        ? ", which is negative."
                        : $", but is fixed with '{string.Join("', '", partners[id])}'."));
                }

                Room[index] -= count;
            }

            return faults;
        }
    }
}
