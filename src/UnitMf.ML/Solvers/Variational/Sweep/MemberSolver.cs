using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Numerics.Transposition;
using static UnitMf.ML.Solvers.StepConstants;

namespace UnitMf.ML.Solvers;

/// <summary>The second step of a half sweep: from evidence to members.</summary>
internal interface IMemberSolver
{
    /// <summary>Takes one Newton step for each of some of the evidence's members, and writes only to them.</summary>
    void Solve(Side side, Block members, Evidence evidence, SweepTerms terms);

    /// <summary>Adds the sums over members to some in the layout of <see cref="SweepSums"/>, and starts anew.</summary>
    void MoveTo(Span<double> sums);
}

/// <summary>Solves members one a lane.</summary>
/// <param name="rank">The parameters of a member.</param>
/// <param name="covariateCount">Its covariates, the intercept included.</param>
internal sealed unsafe class MemberSolver<T, TRule>(int rank, int covariateCount) : IMemberSolver
    where T : unmanaged, ILanes<T>
    where TRule : ISideRule
{
    private const float Tiny = 1e-20f;

    private readonly Batch<T> _batch = new(rank);
    private readonly GramLayout _layout = new(rank);
    private readonly LaneMatrix<T> _information = new(rank);
    private readonly AlignedBuffer<T> _priorMean = new(VectorWidths.Pad(rank));
    private readonly AlignedBuffer<T> _deviation = new(VectorWidths.Pad(rank));

    /// <summary>Each lane's prior mean on the way in, and its features on the way out.</summary>
    private readonly RowTable _rows = new(T.Count, rank);

    /// <summary>Each lane's covariates, then θ less its prior mean, with room for its padding.</summary>
    private readonly RowTable _joint = new(T.Count, covariateCount + VectorWidths.Pad(rank));

    private readonly AlignedBuffer<T> _totals = new((int)Total.Count);
    private readonly LaneMatrix<T> _covarianceSum = new(rank);
    private readonly GramSum<T> _momentSum = new(covariateCount + rank);

    [MethodImpl(Hot.Loop)]
    public void Solve(Side side, Block members, Evidence evidence, SweepTerms terms)
    {
        _batch.Relaxation = terms.Relaxation;
        for (int start = members.First; start < members.End; start += T.Count)
        {
            int count = Math.Min(T.Count, members.End - start);
            Load(side, start, count, evidence, terms, out Lanes lanes);
            AddPriorAndOtherSide(terms, lanes);
            TRule.Step(_batch);
            Tally(side, start, count, lanes);
            Store(side, start, count);
        }
    }

    public void MoveTo(Span<double> sums)
    {
        VectorWidths.MoveSums(_totals.Span, sums);
        VectorWidths.MoveSums(_covarianceSum.Entries, sums[_totals.Length..]);
        _momentSum.MoveTo(sums[(_totals.Length + _covarianceSum.Entries.Length)..]);
    }

    /// <summary>
    /// Puts each member, with its evidence and its prior mean, in its lane. A spare lane solves for a prior alone, so
    /// that it stays finite.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Load(Side side, int start, int count, Evidence evidence, SweepTerms terms, out Lanes lanes)
    {
        (RowTable covariates, bool[]? lacksAttributes) = (side.Covariates.Table, side.Covariates.LacksAttributes);
        RowKernel<T>.Instance.Multiply(
            covariates.Rows(start, count), covariates.Stride, terms.PriorSlopes, _rows.Rows(0, count));

        nint stride = _rows.Stride, recordStride = Evidence.FloatsPerMember(rank);
        ToLanes(_rows.Address(0), stride, count, rank, _priorMean.Pointer);
        ToLanes(side.Features.Address(start), stride, count, rank, _batch.Parameters.Pointer);
        ToLanes(evidence.GradientOf(start), recordStride, count, rank, _batch.Descent.Pointer);
        _layout.ToLanes(evidence.HessianOf(start), recordStride, count, _information);

        lanes = new() { PriorWeight = 1f };
        for (int lane = 0; lane < count; lane++)
        {
            int member = start + lane;
            MemberSums<float> sums = evidence.SumsOf(member);
            bool lacks = lacksAttributes?[member] ?? false;
            lanes.InUse.Lane(lane) = 1;
            lanes.HasAttributes.Lane(lane) = lacks ? 0 : 1;
            lanes.CellCount.Lane(lane) = side.Covariates.CellCounts[member];
            lanes.Offset.Lane(lane) = side.Members[member].Offset;
            lanes.PriorWeight.Lane(lane) = side.Members[member].Reliability / (lacks ? terms.Widening : 1);
            lanes.Curvature.Lane(lane) = sums.Curvature;
            lanes.OtherSpread.Lane(lane) = sums.OtherSpread;
            lanes.Misfit.Lane(lane) = sums.Misfit;
            lanes.Variance.Lane(lane) = sums.Variance;
        }

        TRule.Join(_batch.Parameters.Span[..rank], lanes.Offset);
    }

    /// <summary>Adds to the likelihood's quadratic the prior's, and the cost of the other side's uncertainty.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddPriorAndOtherSide(SweepTerms terms, in Lanes lanes)
    {
        T* parameters = _batch.Parameters.Pointer, descent = _batch.Descent.Pointer, deviation = Deviate();
        T* information = _information.Row(0), hessian = _batch.Hessian.Row(0);
        T priorWeight = lanes.PriorWeight, otherSpread = lanes.OtherSpread;
        fixed (float* precisions = terms.PriorPrecision, shapes = terms.FeatureShape)
        {
            for (nint i = 0, entry = 0, size = rank; i < size; i++)
            {
                T ownDeviation = deviation[i], ownParameter = parameters[i];
                T penaltyGradient = otherSpread * terms.OffsetShape[i], before = default;
                for (nint j = 0; j <= i; j++, entry++)
                {
                    T prior = priorWeight * precisions[entry], otherCovariance = otherSpread * shapes[entry];
                    T fromCells = information[entry];
                    hessian[entry] = fromCells + prior + otherCovariance;

                    // The variance of a product of two uncertain factors is shared between them.
                    information[entry] = T.MultiplyAdd(otherCovariance, 0.5f, fromCells);
                    penaltyGradient += T.MultiplyAdd(prior, deviation[j], otherCovariance * parameters[j]);
                    before = descent[j];
                    descent[j] = before - T.MultiplyAdd(prior, ownDeviation, otherCovariance * ownParameter);
                }

                // The diagonal has no mirror image, so its step in the loop does not count.
                descent[i] = before - penaltyGradient;
                hessian[entry - 1] *= Stiffening;
            }
        }
    }

    /// <summary>Works out θ less its prior mean.</summary>
    [MethodImpl(Hot.Loop)]
    private T* Deviate()
    {
        for (int k = 0; k < rank; k++)
        {
            _deviation[k] = _batch.Parameters[k] - _priorMean[k];
        }

        return _deviation.Pointer;
    }

    /// <summary>Adds the new posteriors to the sums, and gives the members their spreads and misfits.</summary>
    [MethodImpl(Hot.Loop)]
    private void Tally(Side side, int start, int count, in Lanes lanes)
    {
        T weight = lanes.InUse * lanes.PriorWeight;
        T freedom = _batch.Hessian.TraceOfProduct(_information);
        T spread = T.Min(T.Max(freedom / (lanes.Curvature + Tiny), Tiny), WidestSpread);
        T misfit = lanes.Misfit / (lanes.Variance + Tiny);
        _covarianceSum.AddScaled(weight, _batch.Hessian);
        _totals[(int)Total.Spread] += weight * spread;
        _totals[(int)Total.CellSpread] += lanes.CellCount * spread;
        _totals[(int)Total.HasAttributes] += weight * lanes.HasAttributes;
        _totals[(int)Total.Curvature] += lanes.Curvature;
        _totals[(int)Total.Misfit] += lanes.Misfit;
        _totals[(int)Total.Variance] += lanes.Variance;

        Span<Member> members = side.Members.AsSpan(start, count);
        RowTable covariates = side.Covariates.Table;
        for (int lane = 0; lane < count; lane++)
        {
            (members[lane].Spread, members[lane].Misfit) = (spread.Lane(lane), misfit.Lane(lane));
            float* source = covariates.Address(start + lane), target = _joint.Address(lane);
            for (int column = 0; column < covariateCount; column += T.Count)
            {
                Lookahead.Fetch(source + (T.Count * covariates.Stride) + column);
                T.Load(source + column).Store(target + column);
            }
        }

        Deviate();
        ToRows(_deviation, _joint.Address(0) + covariateCount, _joint.Stride);
        _momentSum.Add(_joint, first: 0, new ReadOnlySpan<float>(&weight, count));
    }

    [MethodImpl(Hot.Loop)]
    private void Store(Side side, int start, int count)
    {
        for (int k = 0; k < rank; k++)
        {
            // A factor that is switched off decays for ever, and would end in denormal numbers, which are slow.
            _batch.Parameters[k] = _batch.Parameters[k] + _batch.Overshoot[k] + 1e-8f - 1e-8f;
        }

        T offset = TRule.Split(_batch.Parameters.Span[..rank]);
        for (int lane = 0; lane < count; lane++)
        {
            side.Members[start + lane].Offset = offset.Lane(lane);
        }

        // Other cores have these rows cached. One copy claims them all at once; single floats would wait in turn.
        ToRows(_batch.Parameters, _rows.Address(0), _rows.Stride);
        _rows.Rows(0, count).CopyTo(side.Features.Rows(start, count));
    }

    /// <summary>Each lane's <see cref="Member"/> and <see cref="MemberSums{T}"/>.</summary>
    private struct Lanes
    {
        public T InUse, HasAttributes, CellCount, Offset, PriorWeight, Curvature, OtherSpread, Misfit, Variance;
    }
}
