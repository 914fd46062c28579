using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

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
/// Sums the likelihood's gradient and Hessian over one member's cells. It takes them a tile at a time, in three
/// passes that stay in the first-level cache: gather, link, accumulate.
/// </summary>
internal sealed unsafe class CellScanner<T, TRule>(int rank) : ICellScanner
    where T : unmanaged, ILanes<T>
    where TRule : ISideRule
{
    private const int Tile = 128;

    /// <summary>About how many members fit a core's own cache.</summary>
    private const int CachedMembers = 1 << 15;

    private readonly nint[] _rows = new nint[Tile];
    private readonly nint[] _upcoming = new nint[2 * Tile];
    private readonly AlignedBuffer<float> _tile = CreateTile();
    private readonly AlignedBuffer<T> _totals = new((int)Total.Count);
    private readonly AlignedBuffer<CellTerms<T>> _terms = new(Tile / T.Count);

    private enum Field
    {
        Affinity,
        Reliability,
        Spread,
        Slope,
        Curvature,
        Value,
        Trials,
        Weight,
        Count,
    }

    [MethodImpl(Hot.Loop)]
    public void Scan(
        CellGroups cells, Side own, Side other, Block members, NoiseLevel noise, Evidence evidence, bool keepTotals)
    {
        T* totals = keepTotals ? _totals.Pointer : null;
        for (int member = members.First; member < members.End; member++)
        {
            evidence.RecordOf(member).Clear();
            MemberSums<T> sums = default;
            for (int first = cells.Starts[member], end = cells.Starts[member + 1]; first < end; first += Tile)
            {
                int count = Math.Min(Tile, end - first);
                Gather(own.Features.Address(member), cells.Others.AsSpan(first, count), other);
                Load(cells, first, count);
                Link(own.Members[member], count, noise, ref sums, totals);
                GramKernel.Accumulate<T>(
                    _rows.AsSpan(0, count),
                    At(Field.Slope),
                    At(Field.Curvature),
                    rank,
                    own.Features.Stride,
                    evidence.HessianOf(member),
                    evidence.GradientOf(member),
                    other.Count > CachedMembers ? Upcoming(cells.Others.AsSpan(first + count), count, other) : default);
            }

            evidence.SumsOf(member) =
                new(sums.Curvature.Sum(), sums.OtherSpread.Sum(), sums.Misfit.Sum(), sums.Variance.Sum());
        }
    }

    public void MoveTo(Span<double> sums) => VectorWidths.MoveSums(_totals.Span, sums);

    /// <summary>The fields, and room for a vector past the last. Ones are harmless leftovers in every field.</summary>
    private static AlignedBuffer<float> CreateTile()
    {
        var tile = new AlignedBuffer<float>(((int)Field.Count * Tile) + T.Count);
        tile.Span.Fill(1);
        return tile;
    }

    /// <summary>
    /// Copies some of a column of cells, by whole vectors where it has them. No column means all ones.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(float[]? column, int first, int count, float* target)
    {
        if (column is not null && first > column.Length - Tile)
        {
            column.AsSpan(first).CopyTo(new Span<float>(target, Tile));
            return;
        }

        for (int cell = 0; cell < count; cell += T.Count)
        {
            (column is null ? 1f : Unsafe.ReadUnaligned<T>(ref Unsafe.As<float, byte>(ref column[first + cell])))
                .Store(target + cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Get(float* place, Field field) => T.Load(place + ((int)field * Tile));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float* At(Field field) => _tile.Pointer + ((int)field * Tile);

    /// <summary>The addresses that the next cells will read. They are only hints, so they may go stale.</summary>
    [MethodImpl(Hot.Loop)]
    private Span<nint> Upcoming(ReadOnlySpan<int> others, int count, Side other)
    {
        Span<nint> addresses = _upcoming.AsSpan(0, 2 * Math.Min(count, others.Length));
        float* table = other.Features.Address(0);
        var members = (Member*)Unsafe.AsPointer(ref other.Members[0]);
        nint stride = other.Features.Stride;
        for (int cell = 0; cell < addresses.Length / 2; cell++)
        {
            addresses[2 * cell] = (nint)(table + (others[cell] * stride));
            addresses[(2 * cell) + 1] = (nint)(members + others[cell]);
        }

        return addresses;
    }

    [MethodImpl(Hot.Loop)]
    private void Gather(float* features, ReadOnlySpan<int> others, Side other)
    {
        float* table = other.Features.Address(0), tile = _tile.Pointer;
        nint stride = other.Features.Stride, size = rank;
        T head = T.Load(features), neck = T.Count < VectorWidths.MaxLanes ? T.Load(features + T.Count) : default;
        fixed (Member* members = other.Members)
        fixed (nint* rows = _rows)
        {
            for (int cell = 0; cell < others.Length; cell++)
            {
                // A row's padding has room for two narrow vectors, which at the usual rank is all of it.
                float* row = table + (others[cell] * stride);
                T product = head * T.Load(row);
                product =
                    T.Count < VectorWidths.MaxLanes ? T.MultiplyAdd(neck, T.Load(row + T.Count), product) : product;
                for (nint k = Math.Min(2 * T.Count, VectorWidths.MaxLanes); k < size; k += T.Count)
                {
                    product = T.MultiplyAdd(T.Load(features + k), T.Load(row + k), product);
                }

                Member* met = members + others[cell];
                rows[cell] = (nint)row;
                tile[((int)Field.Affinity * Tile) + cell] = product.Sum() + met->Offset;
                tile[((int)Field.Reliability * Tile) + cell] = met->Reliability;
                tile[((int)Field.Spread * Tile) + cell] = met->Spread;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Load(CellGroups cells, int first, int count)
    {
        Copy(cells.Values, first, count, At(Field.Value));
        Copy(cells.Trials, first, count, At(Field.Trials));
        Copy(cells.Weights, first, count, At(Field.Weight));

        // Lanes past the member's last cell hold finite leftovers, and get a weight of 0.
        default(T).Store(At(Field.Weight) + count);
    }

    [MethodImpl(Hot.Loop)]
    private void Link(Member member, int count, NoiseLevel noise, ref MemberSums<T> sums, T* totals)
    {
        // A loop of its own is short enough for the processor to overlap its rounds, each a long chain.
        CellTerms<T>* next = _terms.Pointer;
        for (float* tile = _tile.Pointer, end = tile + count; tile < end; tile += T.Count)
        {
            *next++ =
                TRule.Evaluate(Get(tile, Field.Affinity) + (member.Offset - TRule.Overlap), Get(tile, Field.Value));
        }

        next = _terms.Pointer;
        for (float* tile = _tile.Pointer, end = tile + count; tile < end; tile += T.Count)
        {
            CellTerms<T> terms = *next++;
            T weight = Get(tile, Field.Weight), perTrial = 1f / Get(tile, Field.Trials);
            T inverseDispersion = 1f / T.MultiplyAdd(perTrial, noise.PerTrial, noise.Floor);
            T cellPrecision = weight * inverseDispersion * Get(tile, Field.Reliability);
            T precision = cellPrecision * member.Reliability, curvature = precision * terms.Curvature;
            (precision * terms.Slope).Store(tile + ((int)Field.Slope * Tile));
            curvature.Store(tile + ((int)Field.Curvature * Tile));

            T otherSpread = Get(tile, Field.Spread), spread = otherSpread + member.Spread;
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
    }
}
