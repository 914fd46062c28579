using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Both sides and the noise level of a model in training, and the sweep that improves them.</summary>
internal sealed class Posterior<T, TUserRule, TItemRule>(
    Side users, Side items, NoiseLevel noise, SolverContext context)
    where T : unmanaged, ILanes<T>
    where TUserRule : ISideRule
    where TItemRule : ISideRule
{
    private readonly HalfSweep<T, TUserRule, TItemRule> _userHalf = new(users, items, context);
    private readonly HalfSweep<T, TItemRule, TUserRule> _itemHalf = new(items, users, context);

    public Side Users => users;

    public Side Items => items;

    public NoiseLevel Noise { get; set; } = noise;

    /// <summary>The sums of the last sweep's two halves.</summary>
    public (SweepSums Users, SweepSums Items) Sums
    {
        get => field.Users is null ? throw new InvalidOperationException("No sweep has run yet.") : field;
        private set;
    }

    /// <summary>The mean over the cells of one of the last sweep's totals.</summary>
    public double MeanOf(Total total) => Sums.Users[total] / Sums.Users[Total.Cells];

    /// <summary>Steps every item, then every user, and returns the expected mean squared error.</summary>
    /// <param name="regularise">
    /// Gives the covariance that a side's prior gets, from the one that best fits its posterior. Null leaves the priors
    /// as they are, and lets the noise only fall: too much noise early on would switch off factors that are real.
    /// </param>
    public double Sweep(Func<Side, Matrix<double>, Matrix<double>>? regularise)
    {
        SweepSums itemSums = _itemHalf.Run(Noise);
        Learn(items, itemSums);
        SweepSums userSums = _userHalf.Run(Noise);
        Learn(users, userSums);
        NoiseLevel fitted = Solvers.Noise.Refit(Noise, userSums);
        Noise = regularise is not null || fitted.Typical < Noise.Typical ? fitted : Noise;
        Sums = (userSums, itemSums);
        return MeanOf(Total.SquaredError);

        void Learn(Side side, SweepSums sums)
        {
            if (regularise is not null)
            {
                Prior prior = side.Prior.Refit(sums, side.Count);
                side.Prior = prior with { Covariance = regularise(side, prior.Covariance) };
                Solvers.Noise.RefitMembers(side, sums, context);
            }
        }
    }

    public Beliefs ToBeliefs() => new(Noise, Describe(users, Sums.Users), Describe(items, Sums.Items));

    private static Population Describe(Side side, SweepSums sums) => new(
        [.. side.Prior.Mean.Select(mean => (float)mean)],
        Symmetric.ToLower(side.Prior.MarginalCovariance),
        Symmetric.ToLower(side.Shape),
        (float)(sums[Total.CellSpread] / side.Cells.CellCount));
}
