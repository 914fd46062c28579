using System.Runtime.CompilerServices;
using UnitMf.ML.Cells;
using UnitMf.ML.Numerics;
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
    private readonly LaneMatrix<T> _information = new(rank);
    private readonly AlignedBuffer<T> _priorMean = new(rank), _deviation = new(rank);

    /// <summary>Each lane's prior mean on the way in, and its features on the way out.</summary>
    private readonly RowTable _rows = new(T.Count, rank);

    /// <summary>Each lane's covariates, then θ less its prior mean.</summary>
    private readonly RowTable _joint = new(T.Count, covariateCount + rank);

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
            Lanes lanes = Load(side, start, count, evidence, terms);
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

    /// <summary>Copies the first lanes of some vectors into rows, from the given column on.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Transpose(in AlignedBuffer<T> vectors, int count, RowTable rows, int column)
    {
        int stride = rows.Stride;
        for (int k = 0; k < vectors.Length; k++)
        {
            float* lanes = (float*)(vectors.Pointer + k), target = rows.Address(0) + column + k;
            for (int lane = 0; lane < count; lane++, target += stride)
            {
                *target = lanes[lane];
            }
        }
    }

    /// <summary>Puts each member, with its evidence and its prior mean, in its lane.</summary>
    [MethodImpl(Hot.Loop)]
    private Lanes Load(Side side, int start, int count, Evidence evidence, SweepTerms terms)
    {
        Lanes lanes = new() { PriorWeight = 1f };
        if (count < T.Count)
        {
            // A spare lane solves for its prior alone, so that it stays finite.
            _information.Entries.Clear();
            _batch.Descent.Span.Clear();
            _batch.Parameters.Span.Clear();
        }

        (RowTable covariates, bool[]? lacksAttributes) = (side.Covariates.Table, side.Covariates.LacksAttributes);
        RowKernel<T>.Instance.Multiply(
            covariates.Rows(start, count), covariates.Stride, terms.PriorSlopes, _rows.Rows(0, count));
        for (int lane = 0; lane < count; lane++)
        {
            int member = start + lane;
            LoadLane(side.Features.Address(member), evidence.GradientOf(member), evidence.HessianOf(member), lane);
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

        TRule.Join(_batch.Parameters.Span, lanes.Offset);
        return lanes;
    }

    [MethodImpl(Hot.Loop)]
    private void LoadLane(float* features, float* gradient, float* row, int lane)
    {
        float* mean = _rows.Address(lane);
        T* entry = _information.Row(0), parameters = _batch.Parameters.Pointer, descent = _batch.Descent.Pointer;
        T* priorMean = _priorMean.Pointer;
        for (int i = 0, size = rank, stride = _rows.Stride; i < size; i++, row += stride)
        {
            parameters[i].Lane(lane) = features[i];
            descent[i].Lane(lane) = gradient[i];
            priorMean[i].Lane(lane) = mean[i];
            for (int j = 0; j <= i; j++, entry++)
            {
                (*entry).Lane(lane) = row[j];
            }
        }
    }

    /// <summary>Adds to the likelihood's quadratic the prior's, and the cost of the other side's uncertainty.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddPriorAndOtherSide(SweepTerms terms, in Lanes lanes)
    {
        T* parameters = _batch.Parameters.Pointer, descent = _batch.Descent.Pointer, deviation = Deviate();
        T* information = _information.Row(0), hessian = _batch.Hessian.Row(0);
        T priorWeight = lanes.PriorWeight, otherSpread = lanes.OtherSpread;
        ReadOnlySpan<float> precisions = terms.PriorPrecision, shapes = terms.FeatureShape;
        for (int i = 0, entry = 0, size = rank; i < size; i++)
        {
            T penaltyGradient = otherSpread * terms.OffsetShape[i];
            for (int j = 0; j <= i; j++, entry++)
            {
                T prior = priorWeight * precisions[entry], otherCovariance = otherSpread * shapes[entry];
                hessian[entry] = information[entry] + prior + otherCovariance;

                // The variance of a product of two uncertain factors is shared between them.
                information[entry] = T.MultiplyAdd(otherCovariance, 0.5f, information[entry]);
                penaltyGradient += T.MultiplyAdd(prior, deviation[j], otherCovariance * parameters[j]);
                if (j < i)
                {
                    descent[j] -= T.MultiplyAdd(prior, deviation[i], otherCovariance * parameters[i]);
                }
            }

            descent[i] -= penaltyGradient;
            hessian[entry - 1] *= Stiffening;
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
        for (int lane = 0; lane < count; lane++)
        {
            (members[lane].Spread, members[lane].Misfit) = (spread.Lane(lane), misfit.Lane(lane));
            side.Covariates.Table[start + lane].CopyTo(_joint[lane]);
        }

        Deviate();
        Transpose(_deviation, count, _joint, covariateCount);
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

        T offset = TRule.Split(_batch.Parameters.Span);
        for (int lane = 0; lane < count; lane++)
        {
            side.Members[start + lane].Offset = offset.Lane(lane);
        }

        // Other cores have these rows cached. One copy claims them all at once; single floats would wait in turn.
        Transpose(_batch.Parameters, count, _rows, column: 0);
        _rows.Rows(0, count).CopyTo(side.Features.Rows(start, count));
    }

    /// <summary>Each lane's <see cref="Member"/> and <see cref="MemberSums{T}"/>.</summary>
    private struct Lanes
    {
        public T InUse, HasAttributes, CellCount, Offset, PriorWeight, Curvature, OtherSpread, Misfit, Variance;
    }
}
