using System.Runtime.CompilerServices;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Takes one Newton step for each member of a block. It reads only the block's cells and the other side, writes only
/// the block's members, and returns small sums: so blocks need no locks, and a fold-in is a block of one.
/// </summary>
internal sealed unsafe class BlockUpdater<T, TRule>(int rank)
    where T : unmanaged, ILanes<T>
    where TRule : ISideRule
{
    private const float Tiny = 1e-20f;

    /// <summary>Lifts the diagonal above rounding error, so the Hessian stays definite. It moves no optimum.</summary>
    private const float Stiffening = 1 + 1e-5f;

    /// <summary>A spread beyond this says nothing more: the score is then anywhere in [0,1].</summary>
    private const float WidestSpread = 4;

    private readonly CellScanner<T, TRule> _scanner = new(rank);
    private readonly Batch<T> _batch = new(rank);
    private readonly LaneMatrix<T> _evidence = new(rank);

    /// <summary>1, the covariates, then θ less its prior mean.</summary>
    private readonly AlignedBuffer<T> _joint = new(Prior.Terms + rank);

    private readonly AlignedBuffer<float> _rows = new(T.Count * VectorWidths.Pad(rank));
    private readonly AlignedBuffer<T> _totals = new((int)Total.Count);
    private readonly LaneMatrix<T> _covarianceSum = new(rank);
    private readonly LaneMatrix<T> _momentSum = new(Prior.Terms + rank);

    public int Rank => rank;

    /// <summary>Updates the members, and returns their sums in the layout of <see cref="SweepSums"/>.</summary>
    [MethodImpl(Hot.Loop)]
    public double[] Update(SweepTerms terms, int first, int end)
    {
        for (int start = first; start < end; start += T.Count)
        {
            int count = Math.Min(T.Count, end - start);
            Lanes lanes = Load(terms, start, count);
            AddPriorAndDoubt(terms, lanes);
            TRule.Step(_batch);
            Store(terms, start, count, lanes);
        }

        double[] sums = new double[_totals.Length + _covarianceSum.Entries.Length + _momentSum.Entries.Length];
        Drain(_momentSum.Entries, Drain(_covarianceSum.Entries, Drain(_totals.Span, sums)));
        return sums;
    }

    /// <summary>Moves each sum across its lanes into the target, and returns the rest of that.</summary>
    [MethodImpl(Hot.Loop)]
    private static Span<double> Drain(Span<T> sums, Span<double> target)
    {
        for (int index = 0; index < sums.Length; index++)
        {
            target[index] = sums[index].Sum();
            sums[index] = default;
        }

        return target[sums.Length..];
    }

    /// <summary>Scans each member's cells, and deals the results out to its lane.</summary>
    [MethodImpl(Hot.Loop)]
    private Lanes Load(SweepTerms terms, int start, int count)
    {
        Side own = terms.Own;
        Lanes lanes = new() { Reliability = 1f };
        if (count < T.Count)
        {
            // A spare lane solves for its prior alone, so that it stays finite.
            _evidence.Entries.Clear();
            _batch.Descent.Span.Clear();
            _batch.Parameters.Span.Clear();
        }

        for (int lane = 0; lane < count; lane++)
        {
            int member = start + lane;
            MemberSums<float> sums = _scanner.Scan(own, member, terms.Other, terms.Noise, _totals.Pointer);
            DealOut(own.Features + ((nint)member * own.Stride), own.Stride, lane);
            for (int covariate = 0; covariate < Covariates.Count; covariate++)
            {
                _joint[1 + covariate].Lane(lane) = own.Covariates[member].Values[covariate];
            }

            lanes.InUse.Lane(lane) = 1;
            lanes.CellCount.Lane(lane) = own.Cells.CellCountOf(member);
            lanes.Offset.Lane(lane) = own.Members[member].Offset;
            lanes.Reliability.Lane(lane) = own.Members[member].Reliability;
            lanes.Curvature.Lane(lane) = sums.Curvature;
            lanes.Doubt.Lane(lane) = sums.Doubt;
            lanes.Misfit.Lane(lane) = sums.Misfit;
            lanes.Variance.Lane(lane) = sums.Variance;
        }

        _joint[0] = 1f;
        TRule.Join(_batch.Parameters.Span, lanes.Offset);
        return lanes;
    }

    [MethodImpl(Hot.Loop)]
    private void DealOut(float* features, int stride, int lane)
    {
        float* gradient = _scanner.Gradient, row = _scanner.Hessian;
        T* entry = _evidence.Row(0), parameters = _batch.Parameters.Pointer, descent = _batch.Descent.Pointer;
        for (int i = 0, size = rank; i < size; i++, row += stride)
        {
            parameters[i].Lane(lane) = features[i];
            descent[i].Lane(lane) = gradient[i];
            for (int j = 0; j <= i; j++, entry++)
            {
                (*entry).Lane(lane) = row[j];
            }
        }
    }

    /// <summary>Adds to the likelihood's quadratic the prior's, and the cost of the other side's uncertainty.</summary>
    [MethodImpl(Hot.Loop)]
    private void AddPriorAndDoubt(SweepTerms terms, in Lanes lanes)
    {
        T* parameters = _batch.Parameters.Pointer, descent = _batch.Descent.Pointer, deviation = Deviate(terms);
        T* evidence = _evidence.Row(0), hessian = _batch.Hessian.Row(0);
        T reliability = lanes.Reliability, doubt = lanes.Doubt;
        ReadOnlySpan<float> precisions = terms.PriorPrecision, shapes = terms.FeatureShape;
        for (int i = 0, entry = 0, size = rank; i < size; i++)
        {
            T pull = doubt * terms.OffsetShape[i];
            for (int j = 0; j <= i; j++, entry++)
            {
                T prior = reliability * precisions[entry], blur = doubt * shapes[entry];
                hessian[entry] = evidence[entry] + prior + blur;

                // The variance of a product of two uncertain factors is shared between them.
                evidence[entry] = T.MultiplyAdd(blur, 0.5f, evidence[entry]);
                pull += T.MultiplyAdd(prior, deviation[j], blur * parameters[j]);
                if (j < i)
                {
                    descent[j] -= T.MultiplyAdd(prior, deviation[i], blur * parameters[i]);
                }
            }

            descent[i] -= pull;
            hessian[entry - 1] *= Stiffening;
        }
    }

    /// <summary>Works out θ less its prior mean.</summary>
    [MethodImpl(Hot.Loop)]
    private T* Deviate(SweepTerms terms)
    {
        T* joint = _joint.Pointer, deviation = joint + Prior.Terms;
        for (int k = 0; k < rank; k++)
        {
            T mean = default;
            for (int term = 0; term < Prior.Terms; term++)
            {
                mean = T.MultiplyAdd(joint[term], terms.PriorSlopes[(k * Prior.Terms) + term], mean);
            }

            deviation[k] = _batch.Parameters[k] - mean;
        }

        return deviation;
    }

    /// <summary>Adds the new posteriors to the sums, and writes them back to their members.</summary>
    [MethodImpl(Hot.Loop)]
    private void Store(SweepTerms terms, int start, int count, in Lanes lanes)
    {
        T weight = lanes.InUse * lanes.Reliability;
        T freedom = _batch.Hessian.TraceOfProduct(_evidence);
        T spread = T.Min(T.Max(freedom / (lanes.Curvature + Tiny), 1e-12f), WidestSpread);
        T misfit = lanes.Misfit / (lanes.Variance + Tiny);
        Deviate(terms);
        _momentSum.AddOuterProduct(weight, _joint.Pointer);
        _covarianceSum.AddScaled(weight, _batch.Hessian);
        _totals[(int)Total.Spread] += weight * spread;
        _totals[(int)Total.CellSpread] += lanes.CellCount * spread;
        _totals[(int)Total.Curvature] += lanes.Curvature;
        _totals[(int)Total.Misfit] += lanes.Misfit;
        _totals[(int)Total.Variance] += lanes.Variance;

        foreach (ref T parameter in _batch.Parameters.Span)
        {
            // A factor that is switched off decays for ever, and would end in denormal numbers, which are slow.
            parameter = parameter + 1e-8f - 1e-8f;
        }

        T offset = TRule.Split(_batch.Parameters.Span);
        Span<Member> members = terms.Own.Members.AsSpan(start, count);
        int stride = terms.Own.Stride;
        for (int lane = 0; lane < count; lane++)
        {
            (members[lane].Offset, members[lane].Spread) = (offset.Lane(lane), spread.Lane(lane));
            members[lane].Misfit = misfit.Lane(lane);
        }

        for (int k = 0; k < rank; k++)
        {
            float* lanesOfK = (float*)(_batch.Parameters.Pointer + k), target = _rows.Pointer + k;
            for (int lane = 0; lane < count; lane++, target += stride)
            {
                *target = lanesOfK[lane];
            }
        }

        // Other cores have these rows cached. One copy claims them all at once; single floats would wait in turn.
        _rows.Span[..(count * stride)]
            .CopyTo(new Span<float>(terms.Own.Features + ((nint)start * stride), count * stride));
    }

    /// <summary>Each lane's <see cref="Member"/> and <see cref="MemberSums{T}"/>.</summary>
    private struct Lanes
    {
        public T InUse, CellCount, Offset, Reliability, Curvature, Doubt, Misfit, Variance;
    }
}
