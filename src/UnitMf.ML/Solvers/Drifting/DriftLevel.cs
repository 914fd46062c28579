using System.Runtime.CompilerServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A <see cref="DriftFilter{T}"/>'s states of all users, of all items, or of the one overall level.</summary>
internal sealed class DriftLevel<T>(int count)
    where T : unmanaged, ILanes<T>
{
    private readonly Part[] _parts = new Part[count];

    /// <summary>The ids that have rows in the period at hand.</summary>
    private readonly List<int> _open = [];

    public DriftState<T>[] States { get; } = new DriftState<T>[count];

    /// <summary>Brings an id to the period at hand, unless it is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref DriftView<T> Open(int id, long period, ref Fading<T> fading, in DriftSizes<T> sizes)
    {
        ref Part part = ref _parts[id];
        if (!part.IsOpen)
        {
            States[id].Advance(period, ref fading, sizes, out part.View);
            (part.IsOpen, part.Precision, part.Step) = (true, 0f, 0f);
            _open.Add(id);
        }

        return ref part.View;
    }

    /// <summary>Counts a row's precision for an open id.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int id, T precision) => _parts[id].Precision += precision;

    /// <summary>Moves each open id to its likeliest shift, given the others, and takes that off its rows.</summary>
    [MethodImpl(Hot.Loop)]
    public void Share<TOwner>(ReadOnlySpan<TimelineRow> rows, Span<Surprise<T>> surprises)
        where TOwner : IRowOwner
    {
        Part[] parts = _parts;
        foreach (int id in _open)
        {
            parts[id].Move = 0f;
        }

        for (int n = 0; n < rows.Length; n++)
        {
            parts[TOwner.Of(rows[n])].Move += surprises[n].Pull;
        }

        foreach (int id in _open)
        {
            ref Part part = ref parts[id];
            T more = (part.Move - part.Step) / T.MultiplyAdd(part.Precision, part.View.Variance, 1f);
            (part.Step, part.Move) = (part.Step + more, more * part.View.Variance);
        }

        for (int n = 0; n < rows.Length; n++)
        {
            surprises[n].Pull -= surprises[n].Precision * parts[TOwner.Of(rows[n])].Move;
        }
    }

    /// <summary>Lets a state learn from an open id's share, of which its own view is the whole or a part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Teach(int id, ref DriftState<T> state, in DriftView<T> view)
    {
        ref Part part = ref _parts[id];
        state.Absorb(view, part.Step, part.Precision / T.MultiplyAdd(part.Precision, part.View.Variance, 1f));
    }

    /// <summary>Ends the period: each open id's state learns from its share.</summary>
    [MethodImpl(Hot.Loop)]
    public void Close()
    {
        foreach (int id in _open)
        {
            Teach(id, ref States[id], _parts[id].View);
            _parts[id].IsOpen = false;
        }

        _open.Clear();
    }

    /// <summary>One id's part in the surprises of the period at hand.</summary>
    private struct Part
    {
        public DriftView<T> View;

        /// <summary>The sum of its rows' precisions.</summary>
        public T Precision;

        /// <summary>How far its shift has moved, over the shift's variance.</summary>
        public T Step;

        /// <summary>Within a round: first the sum of its rows' pulls, and then the move that answers them.</summary>
        public T Move;

        public bool IsOpen;
    }
}

/// <summary>One row as a normal measurement of how far its log odds lie from their forecast.</summary>
internal struct Surprise<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The inverse of its variance.</summary>
    public T Precision;

    /// <summary>The precision times the part of the distance that no level has explained yet.</summary>
    public T Pull;
}

/// <summary>Says which id of a level a row belongs to.</summary>
internal interface IRowOwner
{
    static abstract int Of(in TimelineRow row);
}
