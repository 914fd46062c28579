using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Numerics.Transposition;
using static UnitMf.ML.Solvers.CellField;

namespace UnitMf.ML.Solvers;

/// <summary>The first step of a half sweep: from cells to evidence.</summary>
internal interface ICellScanner
{
    /// <summary>Writes the members' records.</summary>
    /// <param name="cells">The cells, grouped by the own side.</param>
    /// <param name="own">The side whose evidence is wanted.</param>
    /// <param name="other">The side that is held still.</param>
    /// <param name="members">Some of the evidence's members.</param>
    /// <param name="noise">The dispersion of the cells.</param>
    /// <param name="evidence">Takes the records.</param>
    /// <param name="keepTotals">Whether to sum over the cells too, which one half of a sweep is enough for.</param>
    void Scan(
        CellGroups cells, Side own, Side other, Block members, NoiseLevel noise, Evidence evidence, bool keepTotals);

    /// <summary>Adds the totals over cells to sums in the layout of <see cref="SweepSums"/>, and starts anew.</summary>
    void MoveTo(Span<double> sums);
}

/// <summary>
/// Sums the likelihood's gradient and Hessian over each member's cells. It takes them a tile at a time, in four passes:
/// gather, evaluate, weigh and accumulate. Each is a loop short enough for the processor to overlap its rounds.
/// </summary>
internal sealed unsafe class CellScanner<T, TRule>(int rank) : ICellScanner
    where T : unmanaged, ILanes<T>
    where TRule : ISideRule
{
    /// <summary>About how many members stay in a core's own cache while cells stream through it.</summary>
    private const int CachedMembers = 1 << 12;

    private readonly CellTile<T> _tile = new();
    private readonly AlignedBuffer<CellTerms<T>> _terms = new(CellTile<T>.Size / T.Count);
    private readonly AlignedBuffer<T> _totals = new((int)Total.Count);

    /// <summary>For each cell of the tile, the address of the other member's features.</summary>
    private readonly AlignedBuffer<nint> _rows = new(CellTile<T>.Size);

    [MethodImpl(Hot.Loop)]
    public void Scan(
        CellGroups cells, Side own, Side other, Block members, NoiseLevel noise, Evidence evidence, bool keepTotals)
    {
        T* totals = keepTotals ? _totals.Pointer : null;
        for ((int member, int cell) = (members.First, cells.Starts[members.First]); member < members.End;)
        {
            ReadOnlySpan<Piece> pieces = _tile.Fill(cells, ref member, ref cell, members.End);
            foreach (ref readonly Piece piece in pieces)
            {
                Gather(piece, cells.Others, own, other);
            }

            Evaluate(pieces[^1].Place + pieces[^1].Count);
            foreach (ref readonly Piece piece in pieces)
            {
                Weigh(piece, own.Members[piece.Member], noise, ref evidence.SumsOf(piece.Member), totals);
            }

            Accumulate(pieces, cells.Others.AsSpan(cell), other, evidence);
        }
    }

    public void MoveTo(Span<double> sums) => VectorWidths.MoveSums(_totals.Span, sums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* At(float* cell, CellField field) => CellTile<T>.Field(cell, field);

    /// <summary>Finds each cell's other member, and works out their affinity, four cells at a time.</summary>
    [MethodImpl(Hot.Loop)]
    private void Gather(in Piece piece, int[] allOthers, Side own, Side other)
    {
        float* features = own.Features.Address(piece.Member), table = other.Features.Address(0);
        float* tile = _tile.CellAt(piece.Place);
        nint stride = other.Features.Stride, size = rank;
        Lookahead.Fetch(features + (VectorWidths.MaxLanes * stride));
        Lanes128 ownOffset = own.Members[piece.Member].Offset - TRule.Overlap;
        fixed (Member* members = other.Members)
        fixed (int* others = CellTile<T>.From(allOthers, piece))
        {
            float** rows = (float**)_rows.Pointer + piece.Place;
            for (int* met = others, end = met + piece.Count; met < end; met += Quad, rows += Quad, tile += Quad)
            {
                // A member is one quad of floats.
                (Lanes128 offset, Lanes128 reliability, Lanes128 spread, _) = Transpose(
                    *(Lanes128*)(members + met[0]),
                    *(Lanes128*)(members + met[1]),
                    *(Lanes128*)(members + met[2]),
                    *(Lanes128*)(members + met[3]));
                reliability.Store(At(tile, OtherReliability));
                spread.Store(At(tile, OtherSpread));

                float* first = rows[0] = table + (met[0] * stride), second = rows[1] = table + (met[1] * stride);
                float* third = rows[2] = table + (met[2] * stride), fourth = rows[3] = table + (met[3] * stride);
                T feature = T.Load(features);
                T a = feature * T.Load(first), b = feature * T.Load(second);
                T c = feature * T.Load(third), d = feature * T.Load(fourth);
                for (nint k = T.Count; k < size; k += T.Count)
                {
                    feature = T.Load(features + k);
                    a = T.MultiplyAdd(feature, T.Load(first + k), a);
                    b = T.MultiplyAdd(feature, T.Load(second + k), b);
                    c = T.MultiplyAdd(feature, T.Load(third + k), c);
                    d = T.MultiplyAdd(feature, T.Load(fourth + k), d);
                }

                (new Lanes128(Sums(a, b, c, d)) + offset + ownOffset).Store(At(tile, Affinity));
            }
        }
    }

    /// <summary>Works out the likelihood of the tile's first cells, whoever owns them.</summary>
    [MethodImpl(Hot.Loop)]
    private void Evaluate(int count)
    {
        CellTerms<T>* next = _terms.Pointer;
        for (float* tile = _tile.CellAt(0), end = tile + count; tile < end; tile += T.Count)
        {
            *next++ = TRule.Evaluate(T.Load(At(tile, Affinity)), T.Load(At(tile, Value)));
        }
    }

    /// <summary>Weighs each cell by its precision, and adds it to its member's sums and to any totals.</summary>
    [MethodImpl(Hot.Loop)]
    private void Weigh(in Piece piece, in Member member, in NoiseLevel noise, ref MemberSums<float> record, T* totals)
    {
        MemberSums<T> sums = default;
        T floor = noise.Floor, ofTrials = noise.PerTrial;
        T ownReliability = member.Reliability, ownSpread = member.Spread;
        CellTerms<T>* next = _terms.Pointer + (piece.Place / T.Count);
        for (float* tile = _tile.CellAt(piece.Place), end = tile + piece.Count; tile < end; tile += T.Count)
        {
            T weight = T.Load(At(tile, Weight)), perTrial = 1f / T.Load(At(tile, Trials));
            T inverseDispersion = 1f / T.MultiplyAdd(perTrial, ofTrials, floor);
            CellTerms<T> terms = *next++;
            T cellPrecision = weight * inverseDispersion * T.Load(At(tile, OtherReliability));
            T precision = cellPrecision * ownReliability, curvature = precision * terms.Curvature;
            (precision * terms.Slope).Store(At(tile, Slope));
            curvature.Store(At(tile, Curvature));

            T otherSpread = T.Load(At(tile, OtherSpread)), spread = otherSpread + ownSpread;
            T error = T.MultiplyAdd(terms.Sensitivity * terms.Sensitivity, spread, terms.Residual * terms.Residual);
            T variance = weight * terms.Variance;
            sums.Curvature += curvature;
            sums.OtherSpread += curvature * otherSpread;
            sums.Misfit += cellPrecision * error;
            sums.Variance += variance;
            if (totals is null)
            {
                continue;
            }

            T noiseWeight = variance * inverseDispersion * inverseDispersion;
            T dispersion = precision * error * inverseDispersion;
            totals[(int)Total.Cells] += weight;
            totals[(int)Total.SquaredError] += weight * error;
            totals[(int)Total.AffinityVariance] += weight * spread;
            totals[(int)Total.NoiseWeight] += noiseWeight;
            totals[(int)Total.InverseTrials] += noiseWeight * perTrial;
            totals[(int)Total.SquaredInverseTrials] += noiseWeight * perTrial * perTrial;
            totals[(int)Total.Dispersion] += dispersion;
            totals[(int)Total.DispersionOverTrials] += dispersion * perTrial;
        }

        ref Vector128<float> quad = ref Unsafe.As<MemberSums<float>, Vector128<float>>(ref record);
        quad = (piece.IsFirst ? default : quad) + Sums(sums.Curvature, sums.OtherSpread, sums.Misfit, sums.Variance);
    }

    /// <summary>Adds the cells to their members' evidence, and meanwhile fetches the next tile's rows.</summary>
    [MethodImpl(Hot.Loop)]
    private void Accumulate(ReadOnlySpan<Piece> pieces, ReadOnlySpan<int> next, Side other, Evidence evidence)
    {
        fixed (int* upcoming = other.Count > CachedMembers && next.Length >= CellTile<T>.Size ? next : [])
        fixed (Member* members = other.Members)
        {
            int* ahead = upcoming;
            foreach (ref readonly Piece piece in pieces)
            {
                float* tile = _tile.CellAt(piece.Place);
                var kernel = new GramKernel(
                    (float**)_rows.Pointer + piece.Place, At(tile, Slope), At(tile, Curvature), piece.Count)
                {
                    StartsAtZero = piece.IsFirst,
                    Upcoming = new(ahead, other.Features.Address(0), other.Features.Stride, (float*)members),
                };
                kernel.Accumulate<T>(rank, evidence.HessianOf(piece.Member), evidence.GradientOf(piece.Member));
                ahead += ahead is null ? 0 : piece.Count;
            }
        }
    }
}
