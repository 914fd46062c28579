using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.DriftConstants;
using static UnitMf.ML.Solvers.LawPrior;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Finds the law that would have forecast a replay's last periods best, by the method of Levenberg and Marquardt. The
/// loss is the squared error, plus a little of the normal log likelihood, which sizes the variances, plus the prior's.
/// </summary>
internal sealed class LawSearch<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A point, and then its neighbour along each dimension.</summary>
    private const int Points = Dimensions + 1;

    private const float Difference = 0.05f, LeastVariance = 1e-20f;

    private readonly Replay _replay;
    private readonly LawPrior _prior;
    private readonly Workers _workers;

    /// <summary>Each judged value, and the weight of its squared error.</summary>
    private readonly float[] _values, _weights;

    /// <summary>For each point, the forecast of each judged value, and that value's variance.</summary>
    private readonly float[][] _means, _variances;

    /// <summary>For each dimension, how the residuals of <see cref="Differentiate"/> change along it.</summary>
    private readonly float[][] _slopes;

    /// <summary>Each thread's filter, and its room for the forecasts.</summary>
    private readonly (DriftFilter<T> Filter, Shift<T>[] Shifts)?[] _scratch;

    public LawSearch(Replay replay, LawPrior prior, Workers workers)
    {
        (_replay, _prior, _workers, _scratch) = (replay, prior, workers, new (DriftFilter<T>, Shift<T>[])?[Points]);
        _values = Array.ConvertAll(replay.Timeline.Rows[replay.FirstJudged..].ToArray(), row => row.Value);
        (_means, _variances) = (Table(Points, _values.Length), Table(Points, _values.Length));
        _weights = new float[_values.Length];
        _slopes = Table(Dimensions, 2 * _values.Length);

        static float[][] Table(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new float[columns])];
    }

    /// <summary>The best law, or null if its gain over the scores without dates could be chance.</summary>
    public DriftLaw<OneLane>? Find()
    {
        Vector<double> point = CreateVector.Dense<double>(Dimensions), best = point;
        (Matrix<double> Curvature, Vector<double> Descent) slopes = default;
        double least = double.PositiveInfinity, damping = 1;
        bool isBetter = false;
        for (int round = 0; round < SearchRounds; round++)
        {
            Forecast(point);
            float[] errors = new float[_values.Length];
            TensorPrimitives.Subtract(_values, _means[0], errors);
            if (round == 0)
            {
                Weigh(errors);
            }

            double loss = (point * point / 2) + LossOf(errors);
            if (loss < least)
            {
                (best, least, damping, isBetter) = (point, loss, damping / 4, IsBetterThanUndated(errors));
                slopes = Differentiate(errors);
            }
            else
            {
                damping = (8 * damping) + 1;
            }

            if (slopes.Curvature is null)
            {
                return null;
            }

            Matrix<double> damped = slopes.Curvature + CreateMatrix.DenseDiagonal(Dimensions, 1 + damping);
            point = best + damped.Solve(slopes.Descent - best).Map(step => Math.Clamp(step, -1, 1));
        }

        return isBetter ? _prior.LawAt([.. best.Select(x => new OneLane((float)x))]) : null;
    }

    private void Forecast(Vector<double> point) => _workers.ForEachBlock(Points / T.Count, (block, worker) =>
    {
        var coordinates = new T[Dimensions];
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            for (int lane = 0; lane < T.Count; lane++)
            {
                bool isMoved = (block * T.Count) + lane == dimension + 1;
                coordinates[dimension].Lane(lane) = (float)point[dimension] + (isMoved ? Difference : 0);
            }
        }

        (DriftFilter<T> filter, Shift<T>[] shifts) =
            _scratch[worker] ??= (new(_replay.Timeline), new Shift<T>[_values.Length]);
        DriftLaw<T> law = _prior.LawAt(coordinates);
        filter.Reset();
        filter.Run(law, _replay.Baselines, shifts);
        Store(law, shifts, firstPoint: block * T.Count);
    });

    [MethodImpl(Hot.Loop)]
    private void Store(in DriftLaw<T> law, Shift<T>[] shifts, int firstPoint)
    {
        ReadOnlySpan<TimelineRow> rows = _replay.Timeline.Rows[_replay.FirstJudged..];
        for (int n = 0; n < rows.Length; n++)
        {
            (Baseline baseline, float longRunDoubt) = _replay.Answers[n];
            baseline = baseline with { IsFirstTry = _replay.Baselines[_replay.FirstJudged + n].IsFirstTry };
            (T mean, T room) = Logistic.WithSlope(law.LogOddsOf(baseline) + shifts[n].Mean);
            T doubt = DriftLaw<T>.DoubtOf(room, shifts[n].Variance, longRunDoubt);
            T noise = T.MultiplyAdd(law.Luck, 1 / rows[n].Trials, law.Floor);
            T variance = T.Max(room * T.MultiplyAdd(1f - doubt, noise, doubt), LeastVariance);
            for (int lane = 0; lane < T.Count; lane++)
            {
                _means[firstPoint + lane][n] = mean.Lane(lane);
                _variances[firstPoint + lane][n] = variance.Lane(lane);
            }
        }
    }

    /// <summary>
    /// Weighs each error by the variance that the default law expects, drawn toward the mean of all. So errors count
    /// much as in the RMSE, but a few rows of which nothing is known cannot decide the law.
    /// </summary>
    private void Weigh(float[] errors)
    {
        float typical = TensorPrimitives.Average<float>(_variances[0]);
        TensorPrimitives.Add(_variances[0], typical, _weights);
        TensorPrimitives.Reciprocal<float>(_weights, _weights);
        double scale = errors.Zip(_weights, (error, weight) => (double)weight * error * error).Average();
        TensorPrimitives.Divide(_weights, (float)Math.Max(scale, 1e-6), _weights);
    }

    [MethodImpl(Hot.Loop)]
    private double LossOf(float[] errors)
    {
        double sum = 0;
        for (int n = 0; n < errors.Length; n++)
        {
            (double square, double variance) = ((double)errors[n] * errors[n], _variances[0][n]);
            sum += (_weights[n] * square) + (LikelihoodWeight * (Math.Log(variance) + (square / variance)));
        }

        return RowWeight * sum / 2;
    }

    /// <summary>
    /// Whether the errors are smaller than those of the scores without dates, beyond chance. The rows of one id gain or
    /// lose together, so either many ids must have gained, or the gain must be too large for that to matter. With
    /// many trials, a little luck on a first try looks like a large gain, so those cannot make up for the other rows.
    /// </summary>
    private bool IsBetterThanUndated(float[] errors)
    {
        Timeline timeline = _replay.Timeline;
        bool byUser = timeline.Users.Count >= timeline.Items.Count;
        double[] ofIds = new double[Math.Max(timeline.Users.Count, timeline.Items.Count)];
        double ofTried = 0;
        for (int n = 0; n < errors.Length; n++)
        {
            TimelineRow row = timeline.Rows[_replay.FirstJudged + n];
            Baseline baseline = _replay.Answers[n].Baseline;
            double undated = row.Value - Logistic.Of(baseline.LogOdds);
            double gain = _weights[n] * (undated - errors[n]) * (undated + errors[n]);
            ofIds[byUser ? row.User : row.Item] += gain;
            ofTried += baseline.IsFirstTry ? 0 : gain;
        }

        return ofTried > LargeGain || (ofTried >= 0 && ofIds.Sum() > BroadGain * TensorPrimitives.Norm<double>(ofIds));
    }

    /// <summary>
    /// The Fisher information and the negative gradient of <see cref="LossOf"/>. Each value gives two residuals, for
    /// its mean and for its variance, which are scaled so that both sums are plain inner products.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private (Matrix<double> Curvature, Vector<double> Descent) Differentiate(float[] errors)
    {
        int count = errors.Length;
        float[] residuals = new float[2 * count], scales = new float[2 * count];
        float ofVariance = MathF.Sqrt(RowWeight * LikelihoodWeight / 2);
        for (int n = 0; n < count; n++)
        {
            float variance = _variances[0][n];
            float ofMean = (float)Math.Sqrt(RowWeight * (_weights[n] + (LikelihoodWeight / variance)));
            (residuals[n], scales[n]) = (ofMean * errors[n], ofMean / Difference);
            residuals[count + n] = ofVariance * ((errors[n] * errors[n] / variance) - 1);
            scales[count + n] = ofVariance / Difference / variance;
        }

        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            TensorPrimitives.Subtract(_means[dimension + 1], _means[0], _slopes[dimension]);
            TensorPrimitives.Subtract(_variances[dimension + 1], _variances[0], _slopes[dimension].AsSpan(count));
            TensorPrimitives.Multiply(_slopes[dimension], scales, _slopes[dimension]);
        }

        return (
            CreateMatrix.Dense<double>(Dimensions, Dimensions, (j, k) => TensorPrimitives.Dot(_slopes[j], _slopes[k])),
            CreateVector.Dense<double>(Dimensions, j => TensorPrimitives.Dot(_slopes[j], residuals)));
    }
}
