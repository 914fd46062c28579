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
    private readonly AlignedBuffer<float> _tile = new((int)Field.Count * Tile);
    private readonly AlignedBuffer<T> _totals = new((int)Total.Count);
    private readonly AlignedBuffer<float> _laneNumbers = CreateLaneNumbers();

    private enum Field
    {
        Affinity,
        Reliability,
        Spread,
        Slope,
        Curvature,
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
                Link(own.Members[member], cells, first, count, noise, ref sums, totals);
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

    private static AlignedBuffer<float> CreateLaneNumbers()
    {
        var numbers = new AlignedBuffer<float>(T.Count);
        for (int lane = 0; lane < T.Count; lane++)
        {
            numbers[lane] = lane;
        }

        return numbers;
    }

    /// <summary>Loads a vector from a column of cells, where lanes past the column's end hold 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Load(float[]? column, int cell) =>
        column is null ? 1f
        : cell <= column.Length - T.Count ? Unsafe.ReadUnaligned<T>(ref Unsafe.As<float, byte>(ref column[cell]))
        : LoadLast(column, cell);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T LoadLast(float[] column, int cell)
    {
        T values = 1f;
        column.AsSpan(cell).CopyTo(new Span<float>(&values, T.Count));
        return values;
    }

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
        Member[] members = other.Members;
        Span<nint> rows = _rows.AsSpan(0, others.Length);
        T head = T.Load(features);
        for (int cell = 0; cell < others.Length; cell++, tile++)
        {
            float* row = table + (others[cell] * stride);
            T product = head * T.Load(row);
            for (nint k = T.Count; k < size; k += T.Count)
            {
                product = T.MultiplyAdd(T.Load(features + k), T.Load(row + k), product);
            }

            ref readonly Member met = ref members[others[cell]];
            rows[cell] = (nint)row;
            tile[(int)Field.Affinity * Tile] = product.Sum() + met.Offset;
            tile[(int)Field.Reliability * Tile] = met.Reliability;
            tile[(int)Field.Spread * Tile] = met.Spread;
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Link(
        in Member member, CellGroups cells, int first, int count, NoiseLevel noise, ref MemberSums<T> sums, T* totals)
    {
        for (int cell = 0; cell < count; cell += T.Count)
        {
            // Lanes past the member's last cell hold finite leftovers, and get a weight of 0.
            T weight = T.IfNegative(
                T.Load(_laneNumbers.Pointer) - (count - cell), Load(cells.Weights, first + cell), 0f);
            T affinity = T.Load(At(Field.Affinity) + cell) + (member.Offset - TRule.Overlap);
            CellTerms<T> terms = TRule.Evaluate(affinity, Load(cells.Values, first + cell));

            T perTrial = 1f / Load(cells.Trials, first + cell);
            T inverseDispersion = 1f / T.MultiplyAdd(perTrial, noise.PerTrial, noise.Floor);
            T cellPrecision = weight * inverseDispersion * T.Load(At(Field.Reliability) + cell);
            T precision = cellPrecision * member.Reliability, curvature = precision * terms.Curvature;
            (precision * terms.Slope).Store(At(Field.Slope) + cell);
            curvature.Store(At(Field.Curvature) + cell);

            T otherSpread = T.Load(At(Field.Spread) + cell), spread = otherSpread + member.Spread;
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
