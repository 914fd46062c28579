namespace UnitMf.ML.Models;

/// <summary>
/// <see cref="RecommendationOptions"/> turned into indices, once for any number of rankings. Candidates that the model
/// does not know get the indices after its own, in ordinal order, so that they have a place among equal scores.
/// </summary>
internal sealed class Shortlist
{
    private readonly IdMap _ids;
    private readonly HashSet<int>? _excluded;
    private readonly Predicate<int>? _isInactive;
    private readonly string[] _unknown = [];

    public Shortlist(IdMap ids, RecommendationOptions? options, Predicate<int>? isInactive)
    {
        (_ids, _isInactive) = (ids, isInactive);
        ExcludesSeen = options?.ExcludeSeen ?? false;
        HashSet<string>? exclusions = ToSet(options?.Exclusions, nameof(options.Exclusions));
        if (ToSet(options?.Candidates, nameof(options.Candidates)) is { } candidates)
        {
            candidates.ExceptWith(exclusions ?? []);
            _unknown = [.. candidates.Where(id => ids.IndexOf(id) == IdMap.Unknown).Order(StringComparer.Ordinal)];
            Candidates = [.. KnownIndices(candidates), .. Enumerable.Range(ids.Count, _unknown.Length)];
        }
        else if (exclusions is not null)
        {
            _excluded = [.. KnownIndices(exclusions)];
        }

        static HashSet<string>? ToSet(IEnumerable<string>? list, string name)
        {
            HashSet<string>? set = list?.ToHashSet();
            return set is not null && set.Contains(null!)
                ? throw new ArgumentException($"{name} holds a null id. Remove it.", nameof(options))
                : set;
        }
    }

    /// <summary>The indices to choose from, in no order; null for all of the model's.</summary>
    public int[]? Candidates { get; }

    public bool ExcludesSeen { get; }

    public bool Excludes(int index) =>
        (_excluded?.Contains(index) ?? false) || (index < _ids.Count && (_isInactive?.Invoke(index) ?? false));

    /// <summary>The key that the model scores a candidate by.</summary>
    public int KeyOf(int index) => index < _ids.Count ? index : _ids.KeyOf(IdOf(index));

    public string IdOf(int index) => index < _ids.Count ? _ids[index] : _unknown[index - _ids.Count];

    private IEnumerable<int> KnownIndices(IEnumerable<string> ids) =>
        ids.Select(id => _ids.IndexOf(id)).Where(index => index != IdMap.Unknown);
}
