namespace UnitMf.ML.Models;

/// <summary>The highest scores offered so far. Of equal scores, the lower index ranks first.</summary>
/// <param name="capacity">How many to keep.</param>
internal sealed class TopScores(int capacity)
{
    /// <summary>What <see cref="Offer"/> returns while there is room.</summary>
    public const int None = -1;

    /// <summary>A heap with the last place on top.</summary>
    private readonly PriorityQueue<int, Place> _heap = new();

    /// <summary>The score of the last place, once all places are taken.</summary>
    public float Lowest =>
        _heap.Count == capacity && _heap.TryPeek(out _, out Place last) ? last.Score : float.NegativeInfinity;

    /// <summary>Returns the index that now has no place: this one, the one that it displaced, or none.</summary>
    public int Offer(int index, float score)
    {
        if (_heap.Count == capacity)
        {
            return _heap.EnqueueDequeue(index, new Place(score, index));
        }

        _heap.Enqueue(index, new Place(score, index));
        return None;
    }

    /// <summary>Empties the heap into a list, best first.</summary>
    public ScoredId[] Drain(Func<int, string> idOf)
    {
        var ranked = new ScoredId[_heap.Count];
        while (_heap.TryDequeue(out int index, out Place place))
        {
            ranked[_heap.Count] = new ScoredId(idOf(index), place.Score);
        }

        return ranked;
    }

    private readonly record struct Place(float Score, int Index) : IComparable<Place>
    {
        public int CompareTo(Place other) => Score < other.Score ? -1 : Score > other.Score ? 1 : other.Index - Index;
    }
}
