using System.CommandLine;
using System.Text.Json;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

/// <summary>The flags that say what a plan must meet, and the files that they name.</summary>
internal sealed class PlanFlags
{
    private static readonly ListColumn Items = new("items", "limit", "capacity");

    private static readonly JsonSerializerOptions Strict = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Option<string> _places =
        Flags.Text("--places", "FILE", "The places to fill: item,places, and any of minimum,priority,untried.");

    private readonly IdsFlag _users = new("--users", "Place only these users");
    private readonly Option<string> _fixed = Flags.Text("--fixed", "FILE", "Pairs that the plan must have: user,item.");
    private readonly Option<string> _forbidden = Flags.Text("--forbidden", "FILE", "Pairs that it must not have.");
    private readonly Option<string> _previous = Flags.Text("--previous", "PLAN", "Who worked where until now.");

    private readonly Option<double?> _moveCost = Flags.Real(
        "--move-cost", "COST", "What a move from there must gain in score, such as 0.05.", "from 0 up", x => x >= 0);

    private readonly Option<int?> _itemsPerUser = Flags.Whole(
        "--items-per-user", 1, int.MaxValue, "How many items a user may take, unless --users says. [default: 1]");

    private readonly Option<int?> _unitsPerUser = Flags.Whole(
        "--units-per-user", 0, int.MaxValue, "Count places in units such as days: a user's, unless --users says.");

    private readonly Option<int?> _untriedPerItem = Flags.Whole(
        "--untried-per-item", 0, int.MaxValue, "The most places of an item for users who have never worked there.");

    private readonly Option<double?> _interval =
        Flags.Interval("The level of the bounds, which are for the long-run rate. [default: 0.9]");

    private readonly BasisFlags _planOn = new("--plan-on", "Plan on");

    public PlanFlags() => _places.Required = true;

    public IEnumerable<Option> Options =>
    [
        _places, _users.Option, _previous, _moveCost, _itemsPerUser, _unitsPerUser, _untriedPerItem, _fixed, _forbidden,
        .. _planOn.Options, _interval,
    ];

    public string?[] Paths(Invocation call) =>
        [call.Require(_places), call.Get(_fixed), call.Get(_forbidden), call.Get(_previous), .. _users.Texts(call)];

    public bool NeedsIntervals(Invocation call) =>
        _planOn.Read(call).Basis != ScoreBasis.Score || call.Get(_interval) is not null;

    /// <param name="call">The command's run.</param>
    /// <param name="zip">The model that is to plan.</param>
    /// <param name="activeSince">The date since which users must have been active, if any.</param>
    /// <param name="findAlternatives">Whether each placement needs its alternative.</param>
    public (PlacesFile Places, AssignmentOptions Options) Read(
        Invocation call, ModelFile zip, DateTime? activeSince, bool findAlternatives)
    {
        InputFlags.RequireOnePipe(Paths(call));
        if (call.Get(_moveCost) is not null && call.Get(_previous) is null)
        {
            throw new UserException("--move-cost needs the plan that people would move from. Add --previous.");
        }

        var places = new PlacesFile(
            columns => IdsFlag.Open(call, call.Require(_places), zip, [Role.Item], columns),
            isPartTime: call.Get(_unitsPerUser) is not null,
            call.Terminal.Warn);
        if (places.Priorities.Count > 0)
        {
            call.Terminal.Tell("A priority multiplies its item's scores, so the highest number matters most.");
        }

        (string Id, int? Limit)[]? users = ReadUsers(call, zip, places.Unit);
        Dictionary<string, int> limits = LimitsOf(users ?? []);
        (ScoreBasis basis, int seed, double drawScale) = _planOn.Read(call);
        return (places, new()
        {
            Users = users?.Select(user => user.Id),
            ActiveSince = activeSince,
            ItemsPerUser = call.Get(_itemsPerUser) ?? 1,
            ItemsByUser = places.Unit is null ? limits : null,
            UnitsPerUser = call.Get(_unitsPerUser),
            UnitsByUser = places.Unit is null ? null : limits,
            FixedPairs = ReadPairs(call, zip, _fixed),
            ForbiddenPairs = ReadPairs(call, zip, _forbidden),
            MinimumByItem = places.Minimums,
            PriorityByItem = places.Priorities,
            UntriedPerItem = call.Get(_untriedPerItem),
            UntriedByItem = places.UntriedCaps,
            PreviousPlan = ReadPairs(call, zip, _previous),
            MoveCost = call.Get(_moveCost) ?? 0,
            PlanOn = basis,
            Seed = seed,
            DrawScale = drawScale,
            IntervalLevel = call.Get(_interval) ?? Flags.DefaultLevel,
            FindAlternatives = findAlternatives,
            CancellationToken = call.Cancellation,
        });
    }

    /// <summary>Reads a list of pairs, or a plan that <c>assign</c> wrote as JSON.</summary>
    private static (string, string)[]? ReadPairs(Invocation call, ModelFile zip, Option<string> flag)
    {
        if (call.Get(flag) is not { } path)
        {
            return null;
        }

        return (path.EndsWith(TableFile.JsonEnding, StringComparison.OrdinalIgnoreCase) ? ReadJsonPlan(path) : null)
            ?? IdsFlag.Open(call, path, zip, [Role.User, Role.Item]).Pairs();
    }

    /// <summary>Null if the file is no such plan. It may still be JSON Lines, or else is refused as that.</summary>
    private static (string, string)[]? ReadJsonPlan(string path)
    {
        using FileStream file = InputFile.OpenRead(path);
        try
        {
            return JsonSerializer.Deserialize<SavedPlan>(file, Strict)?.Placements
                .Select(pair => (pair?.User ?? throw new JsonException(), pair.Item)).ToArray();
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static Dictionary<string, int> LimitsOf((string Id, int? Limit)[] users) => users
        .Where(user => user.Limit is not null)
        .GroupBy(user => user.Id, user => user.Limit!.Value)
        .ToDictionary(user => user.Key, user => user.Distinct().ToArray() is [int only]
            ? only
            : throw new UserException($"--users gives {Words.Quote(user.Key)} more than one limit. Keep one."));

    /// <summary>The users, each with their items or units. Days must never pass for people, or for hours.</summary>
    private (string Id, int? Limit)[]? ReadUsers(Invocation call, ModelFile zip, string? unit)
    {
        ListColumn units = PlacesFile.Units;
        (string Id, int? Limit)[]? users =
            _users.Read(call, zip, Role.User, unit is null ? Items : units.Or(new("limit", "capacity")), Check);
        if (unit is not null && call.Get(_itemsPerUser) is not null)
        {
            throw new UserException($"The places are in {unit}, so give --units-per-user and not --items-per-user.");
        }

        return unit is null || call.Get(_unitsPerUser) is not null || users is not null
            ? users
            : throw new UserException(
                $"The places are in {unit}. Give each user's with --units-per-user, or in a column of --users.");

        void Check(ListFile list)
        {
            string? own = list.HeadingOf(units) is { } heading ? ColumnNames.Simplify(heading) : null;
            if (own is not null && unit is null)
            {
                call.Terminal.Warn(
                    $"The users' {own} were left out, since the places count people. " +
                    $"For a part-time plan, call the places' column {own} too.");
            }
            else if (own is not null && own != unit && own != units.Name && unit != units.Name)
            {
                throw new UserException($"The places are in {unit}, but the users have {own}. Count both alike.");
            }
        }
    }

    private sealed record SavedPlan(SavedPair?[] Placements);

    private sealed record SavedPair(string User, string Item);
}
