using static System.FormattableString;

namespace UnitMf.ML.Models;

/// <summary>What a plan must meet, known to be free of contradictions. Users and items go by index here.</summary>
internal sealed class Demands
{
    private const int MostNamed = 10;

    /// <summary>Beside a priority or a cost larger than this, the other scores would lose their digits.</summary>
    private const double MostFactor = 1e6;

    private readonly List<string> _faults = [];
    private readonly TriedPairs _tried;

    /// <summary>Each user's items in the previous plan; null for a user who was not in it.</summary>
    private readonly HashSet<int>?[] _before;

    /// <exception cref="ArgumentException">Some demands cannot be met; the message names them.</exception>
    public Demands(UnitMfModelParameters model, IReadOnlyDictionary<string, int> places, AssignmentOptions options)
    {
        (string User, string Item)[] required = ToSet(options.FixedPairs), forbidden = ToSet(options.ForbiddenPairs);
        HashSet<string> absent = [.. InactiveUsers(model, options.ActiveSince)];
        absent.ExceptWith(required.Select(pair => pair.User));
        (_tried, MoveCost, IsPartTime) = (model.State.Tried, options.MoveCost, RequireOneKindOfLimit(options));
        Items = new(places.Keys, "item", model.State.Items.Ids, item => places[item]);
        Users = new(
            (options.Users ?? model.Users).Where(user => !absent.Contains(user)),
            "user",
            model.State.Users.Ids,
            user => LimitOf(user, options));
        _before = new HashSet<int>?[Users.Ids.Length];
        foreach ((string user, string item) in ToSet(options.PreviousPlan).Where(pair => Users.Has(pair.User)))
        {
            (_before[Users.IndexOf(user)] ??= []).Add(Items.IndexOf(item));
        }

        (Fixed, Forbidden) = (Locate(required), Locate(forbidden));
        Minimums = ByItem(options.MinimumByItem, usual: 0);
        Priorities = ByItem(options.PriorityByItem, usual: 1);
        UntriedRoom = ByItem(options.UntriedByItem, options.UntriedPerItem ?? int.MaxValue);
        CheckNumbers(options);
        CheckPairs(required, forbidden);
        _faults.AddRange(Users.Strangers((options.UnitsByUser ?? options.ItemsByUser)?.Keys ?? []));
        Reserve(required, capsUntried: options is not { UntriedPerItem: null, UntriedByItem: null or { Count: 0 } });
        if (_faults.Count > 0)
        {
            throw Refuse(_faults);
        }
    }

    public Party Users { get; }

    public Party Items { get; }

    /// <summary>Whether a user may take several units in one item.</summary>
    public bool IsPartTime { get; }

    /// <summary>The pairs that have one unit for certain, which is no longer in any room.</summary>
    public (int User, int Item)[] Fixed { get; }

    /// <summary>Those that concern this plan.</summary>
    public (int User, int Item)[] Forbidden { get; }

    /// <summary>The least units of each item, fixed ones included.</summary>
    public int[] Minimums { get; }

    public double[] Priorities { get; }

    /// <summary>How many more units each item may give to users who have never worked there.</summary>
    public int[] UntriedRoom { get; }

    public double MoveCost { get; }

    /// <summary>The error for demands that no plan can meet.</summary>
    public static ArgumentException Refuse(IReadOnlyList<string> faults) => new(
        $"No plan can meet these demands, so change or drop them. {string.Join(' ', faults.Take(MostNamed))}" +
        (faults.Count > MostNamed ? $" There are {faults.Count - MostNamed} more." : ""));

    public bool IsMove(int user, int item) => _before[user]?.Contains(item) == false;

    /// <summary>Whether a user has never worked in an item, by the model's cells and the previous plan.</summary>
    public bool IsUntried(int user, int item) =>
        _before[user]?.Contains(item) != true && !_tried.Has(Users.InModel(user), Items.InModel(item));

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

    /// <summary>Says whether the users' limits are in units. A limit on their items beside those is no flow.</summary>
    private static bool RequireOneKindOfLimit(AssignmentOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(options.ItemsPerUser);
        bool hasUnits = options is not { UnitsPerUser: null, UnitsByUser: null };
        return !hasUnits || options is { ItemsPerUser: 1, ItemsByUser: null or { Count: 0 } }
            ? hasUnits
            : throw new ArgumentException(
                "A plan can limit its users' items (ItemsPerUser, ItemsByUser) or their units (UnitsPerUser, " +
                "UnitsByUser), but not both. Drop one kind.");
    }

    private static string Name((string User, string Item) pair) => $"'{pair.User}' in '{pair.Item}'";

    private static (string User, string Item)[] ToSet(IEnumerable<(string User, string Item)>? pairs) =>
    [
        .. (pairs ?? []).Distinct().Select(pair => pair is (not null, not null)
            ? pair
            : throw new ArgumentException("A fixed, forbidden or previous pair holds a null id. Remove it.")),
    ];

    private int LimitOf(string user, AssignmentOptions options)
    {
        if ((options.UnitsByUser ?? options.ItemsByUser)?.TryGetValue(user, out int own) == true)
        {
            return own;
        }

        if (IsPartTime && options.UnitsPerUser is null)
        {
            _faults.Add($"The user '{user}' is available, but has no number of units, and there is no default.");
        }

        return options.UnitsPerUser ?? options.ItemsPerUser;
    }

    private T[] ByItem<T>(IReadOnlyDictionary<string, T>? rule, T usual)
    {
        _faults.AddRange(Items.Strangers(rule?.Keys ?? []));
        return rule is null
            ? [.. Enumerable.Repeat(usual, Items.Ids.Length)]
            : Array.ConvertAll(Items.Ids, item => rule.GetValueOrDefault(item, usual));
    }

    private void CheckNumbers(AssignmentOptions options)
    {
        CheckFactor(MoveCost, "A move has a cost");
        foreach ((string item, double priority) in options.PriorityByItem ?? new Dictionary<string, double>())
        {
            CheckFactor(priority, $"The item '{item}' has a priority");
        }

        foreach ((string item, int minimum) in options.MinimumByItem ?? new Dictionary<string, int>())
        {
            int places = Items.Has(item) ? Math.Max(0, Items.Room[Items.IndexOf(item)]) : 0;
            if (minimum < 0 || minimum > places)
            {
                _faults.Add(Invariant($"The item '{item}' has a minimum of {minimum}, ") + (minimum < 0
                    ? "which is negative."
                    : Invariant($"but its places are {places}: {minimum - places} short.")));
            }
        }

        void CheckFactor(double factor, string subject)
        {
            if (factor is not (>= 0 and <= MostFactor))
            {
                _faults.Add(Invariant($"{subject} of {factor}, which is not from 0 to {MostFactor:N0}."));
            }
        }
    }

    private void CheckPairs((string User, string Item)[] required, (string User, string Item)[] forbidden)
    {
        _faults.AddRange(Users.Strangers(forbidden.Select(pair => pair.User)));
        _faults.AddRange(Items.Strangers(forbidden.Select(pair => pair.Item)));
        _faults.AddRange(required.Intersect(forbidden).Select(pair => $"{Name(pair)} is both fixed and forbidden."));
        _faults.AddRange(required.Where(pair => !Users.Has(pair.User))
            .Select(pair => $"{Name(pair)} is fixed, but that user is not available."));
        _faults.AddRange(required.Where(pair => !Items.Has(pair.Item))
            .Select(pair => $"{Name(pair)} is fixed, but that item is not among the places."));
    }

    /// <summary>Takes the fixed pairs out of every limit.</summary>
    private void Reserve((string User, string Item)[] required, bool capsUntried)
    {
        _faults.AddRange(Users.Reserve(required.ToLookup(pair => pair.User, pair => pair.Item)));
        _faults.AddRange(Items.Reserve(required.ToLookup(pair => pair.Item, pair => pair.User)));
        if (capsUntried)
        {
            _tried.Require("A cap on users who have never worked in an item");
            ILookup<string, string> untried = Fixed.Where(pair => IsUntried(pair.User, pair.Item))
                .ToLookup(pair => Items.Ids[pair.Item], pair => Users.Ids[pair.User]);
            _faults.AddRange(Items.Reserve(UntriedRoom, untried, "cap on untried users"));
        }
    }

    private (int, int)[] Locate((string User, string Item)[] pairs) =>
    [
        .. from pair in pairs
           where Users.Has(pair.User) && Items.Has(pair.Item)
           select (Users.IndexOf(pair.User), Items.IndexOf(pair.Item)),
    ];
}
