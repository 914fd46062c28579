using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// What the cells say of consecutive members: for each, the likelihood's gradient and Hessian, and its
/// <see cref="MemberSums{T}"/>. All are sums over cells, so the evidence from several partitions adds up.
/// </summary>
internal sealed unsafe class Evidence(int rank, int capacity)
{
    private readonly int _stride = VectorWidths.Pad(rank);
    private readonly RowTable _records = new(capacity, FloatsPerMember(rank));

    public int Rank => rank;

    public int Capacity => capacity;

    /// <summary>The members whose records are held.</summary>
    public Block Members { get; set; }

    /// <summary>The places in a record that mean something: the sums, the gradient and the Hessian's entries.</summary>
    public int[] PlacesInUse => field ??=
    [
        .. Enumerable.Range(0, sizeof(MemberSums<float>) / sizeof(float)),
        .. Enumerable.Range(_stride, rank),
        .. new GramLayout(rank).Places.Select(place => (2 * _stride) + place),
    ];

    /// <summary>A record has the sums, the gradient and a padded square, each on rows of its own.</summary>
    public static int FloatsPerMember(int rank) => (VectorWidths.Pad(rank) + 2) * VectorWidths.Pad(rank);

    /// <summary>Room for some members' records, in earlier evidence if that has it.</summary>
    public static Evidence For(int rank, Block members, Evidence? reusing)
    {
        Evidence evidence =
            reusing?.Rank == rank && reusing.Capacity >= members.Count ? reusing : new(rank, members.Count);
        evidence.Members = members;
        return evidence;
    }

    public Span<float> RecordOf(int member) => _records[member - Members.First];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref MemberSums<float> SumsOf(int member) => ref *(MemberSums<float>*)Address(member);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* GradientOf(int member) => Address(member) + _stride;

    /// <summary>A padded square, as <see cref="GramLayout"/> has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float* HessianOf(int member) => Address(member) + (2 * _stride);

    /// <summary>Adds what other cells say of the same members.</summary>
    public Evidence Add(Evidence other)
    {
        Span<float> records = _records.Rows(0, Members.Count);
        TensorPrimitives.Add(records, other._records.Rows(0, Members.Count), records);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float* Address(int member) => _records.Address(member - Members.First);
}

/// <summary>What one member's cells add up to, beside their gradient and Hessian.</summary>
/// <param name="Curvature">Σ curvature.</param>
/// <param name="OtherSpread">Σ curvature × the other member's spread: how much of its side's shape to add.</param>
/// <param name="Misfit">See <see cref="Total.Misfit"/>.</param>
/// <param name="Variance">See <see cref="Total.Variance"/>.</param>
internal record struct MemberSums<T>(T Curvature, T OtherSpread, T Misfit, T Variance);
