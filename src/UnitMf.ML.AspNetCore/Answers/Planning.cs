using System.ComponentModel.DataAnnotations;

namespace UnitMf.ML.AspNetCore;

/// <summary>Plans who works where.</summary>
internal static class Planning
{
    private static readonly AssignmentOptions s_defaults = new();

    public static AssignResponse Assign(
        UnitMfModelParameters model, AssignRequest request, CancellationToken cancellation)
    {
        Require.Ids(request.Places.Keys, "places");
        Require.Ids(request.Users, "users");
        Require.Pairs(request.FixedPairs, "Fixed pair");
        Require.Pairs(request.ForbiddenPairs, "Forbidden pair");
        Require.Pairs(request.PreviousPlan, "Previous pair");
        long users = request.Users?.Length ?? model.Users.Count;
        Require.AtMost(Limits.Places, request.Places.Values.Sum(places => (long)places), "places");
        Require.That(
            users * Math.Max(request.Places.Count, 1) <= Limits.PairsWeighed,
            $"{users} users in {request.Places.Count} items make too many pairs. Name the 'users' who are " +
            $"available, or plan in parts, so that there are at most {Limits.PairsWeighed}.");
        Require.That(
            request.Places.Count <= Limits.ItemsWithRules || request is
            { MinimumByItem: null, UntriedPerItem: null, UntriedByItem: null, FindAlternatives: false },
            $"The plan has {request.Places.Count} items, with minimums, caps on untried users or alternatives. " +
            $"Plan in parts of at most {Limits.ItemsWithRules}.");

        AssignmentPlan plan = model.Assign(request.Places, new AssignmentOptions
        {
            Users = request.Users,
            ActiveSince = request.ActiveSince,
            ItemsPerUser = request.ItemsPerUser ?? 1,
            ItemsByUser = request.ItemsByUser,
            UnitsPerUser = request.UnitsPerUser,
            UnitsByUser = request.UnitsByUser,
            FixedPairs = request.FixedPairs?.Select(pair => (pair.User, pair.Item)),
            ForbiddenPairs = request.ForbiddenPairs?.Select(pair => (pair.User, pair.Item)),
            MinimumByItem = request.MinimumByItem,
            PriorityByItem = request.PriorityByItem,
            UntriedPerItem = request.UntriedPerItem,
            UntriedByItem = request.UntriedByItem,
            PreviousPlan = request.PreviousPlan?.Select(pair => (pair.User, pair.Item)),
            MoveCost = request.MoveCost,
            PlanOn = (ScoreBasis)request.PlanOn,
            Seed = request.Seed,
            DrawScale = request.DrawScale ?? s_defaults.DrawScale,
            FindAlternatives = request.FindAlternatives,
            IntervalLevel = request.Level ?? Scoring.DefaultLevel,
            CancellationToken = cancellation,
        });
        return new([.. plan.Placements.Select(Describe)], plan.TotalScore, plan.UnplacedUsers, plan.OpenPlaces);
    }

    private static Placed Describe(Placement each) => new(
        each.User,
        each.Item,
        each.Score,
        each.Interval?.Lower,
        each.Interval?.Upper,
        each.IsFixed,
        each.IsFallback,
        each.Units,
        each.IsMove,
        each.Alternative is { } other ? new(other.Loss, other.OtherItem, other.NextBestUser, other.IsTossUp) : null);
}

internal sealed record AssignRequest(
    [property: Required(ErrorMessage = "Give 'places', an object with the number of places in each item.")]
    Dictionary<string, int> Places,
    string[]? Users = null,
    int? ItemsPerUser = null,
    Dictionary<string, int>? ItemsByUser = null,
    Pair[]? FixedPairs = null,
    Pair[]? ForbiddenPairs = null,
    Basis PlanOn = Basis.Score,
    double? Level = null,
    int? UnitsPerUser = null,
    Dictionary<string, int>? UnitsByUser = null,
    Dictionary<string, int>? MinimumByItem = null,
    Dictionary<string, double>? PriorityByItem = null,
    int? UntriedPerItem = null,
    Dictionary<string, int>? UntriedByItem = null,
    Pair[]? PreviousPlan = null,
    double MoveCost = 0,
    int Seed = 0,
    double? DrawScale = null,
    bool FindAlternatives = false,
    DateTime? ActiveSince = null) : DatedRequest;

internal sealed record Placed(
    string User,
    string Item,
    float Score,
    float? Lower,
    float? Upper,
    bool Fixed,
    bool Fallback,
    int Units,
    bool Moves,
    Alternative? Alternative);

internal sealed record Alternative(double Loss, string? OtherItem, string? NextBestUser, bool TossUp);

internal sealed record AssignResponse(
    IReadOnlyList<Placed> Placements,
    double TotalScore,
    IReadOnlyList<string> UnplacedUsers,
    IReadOnlyDictionary<string, int> OpenPlaces) : Answer
{
    public override IEnumerable<bool> ListFallbacks() => Placements.Select(placement => placement.Fallback);
}
