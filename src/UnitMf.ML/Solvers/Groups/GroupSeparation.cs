using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Gives each separate group a block of factors of its own, as docs/hard-data.md describes. A fit lets groups use the
/// same factors for unrelated things, so its scores across them are arbitrary. Afterwards an item lies in its group's
/// block alone, and a user has in each block what their <see cref="Crossing"/> expects. Scores within a group stay.
/// </summary>
internal sealed class GroupSeparation(Posterior posterior, IModelFamily family, int blocks)
{
    private readonly int _rank = posterior.Rank;

    /// <summary>Separates the groups of a finished fit, and returns them; null if it has linked them all.</summary>
    public static Grouping? Apply(Posterior posterior, IModelFamily family, VariationalSettings settings)
    {
        if (FittedGroups.Examine(posterior, family, posterior.Matrix.Groups)
            is not (Grouping groups, GroupMoments[] moments, Crossing[,] crossings))
        {
            return null;
        }

        // With too little room, groups take turns in the blocks. Two that share one keep their arbitrary scores.
        int room = (settings.Rank ?? Math.Min(RankConstants.MaxFoundRank, settings.MostFoundRank)) / posterior.Rank;
        int blocks = posterior.Rank == 1 ? 1 : Math.Clamp(room, 1, groups.Count);
        float[] variances = new float[groups.Count * groups.Count];
        for (int pair = 0; pair < variances.Length; pair++)
        {
            (int home, int away) = Math.DivRem(pair, groups.Count);
            if (home != away)
            {
                // The fit's uncertainty of a cell in that group stays too, which no factor of this user now carries.
                bool isArbitrary = away >= blocks || home % blocks == away;
                variances[pair] = (float)(moments[away].VarianceFrom(crossings[home, away].Covariance)
                    + posterior.MeanOf(Total.AffinityVariance) + (isArbitrary ? moments[away].Signal : 0));
            }
        }

        groups = groups with { Variances = variances };
        if (blocks > 1)
        {
            new GroupSeparation(posterior, family, blocks).Widen(groups, moments, crossings);
        }

        return groups;
    }

    private void Widen(Grouping groups, GroupMoments[] moments, Crossing[,] crossings)
    {
        (Hyperparameters users, Hyperparameters items) = (posterior.Users, posterior.Items);
        int[] each = [.. Enumerable.Range(0, blocks)];
        int size = blocks * _rank;
        Matrix<double> unknown = CreateMatrix.Dense<double>(size, size);
        AffineMap[] userMaps = new AffineMap[groups.Count], itemMaps = new AffineMap[groups.Count];
        for (int home = 0; home < groups.Count; home++)
        {
            Matrix<double> map = UserPlace(home % blocks);
            Vector<double> shift = CreateVector.Dense<double>(size);
            double share = (double)groups.Users.AsSpan().Count((byte)home) / users.Count;
            foreach (int away in each.Where(away => away != home % blocks))
            {
                // Averaging Φ over what is unknown shrinks the whole affinity, and the user takes the items' part too.
                (Crossing crossing, Matrix<double> place) = (crossings[home, away], UserPlace(away));
                double shrink = family.Shrinkage(groups.Variances[(home * groups.Count) + away]);
                map += shrink * place * crossing.Map;
                shift += place
                    * ((shrink * crossing.Shift) - ((1 - shrink) * moments[away].MeanOffset * moments[away].Rise));
                unknown += share * Symmetric.Transform(crossing.Covariance, place);
            }

            (userMaps[home], itemMaps[home]) = (new(map, shift), ItemMap(home % blocks));
        }

        posterior.Change(users, new GroupChange(groups.Users, userMaps, IsBounded: !family.StartsWithBias));
        posterior.Change(items, new GroupChange(groups.Items, itemMaps, IsBounded: !family.StartsWithBias));

        // A user's own uncertainty is the same in every block.
        users.Shape = Symmetric.Transform(users.Shape, each.Select(UserPlace).Aggregate((sum, place) => sum + place));
        items.Shape = InEachBlock(items.Shape);
        Refit(users, unknown + (users.Shape * users.Last.Sums[Total.Spread] / users.Count));
        Refit(items, InEachBlock(items.Prior.Covariance));
    }

    /// <summary>Gives a side the prior that its new parameters show, with more covariance.</summary>
    private void Refit(Hyperparameters side, Matrix<double> more)
    {
        side.Prior = new Prior(CreateVector.Dense<double>(more.RowCount), more, side.Prior.Groups)
        {
            Widening = side.Prior.Widening,
        };
        Matrix<double> covariance = posterior.Regress(side) + more;
        side.Prior = side.Prior with { Covariance = covariance };
    }

    /// <summary>
    /// Puts a user's parameters for one group in its block. SMF's first bias meets every item, so the other blocks hold
    /// only how their biases differ from it.
    /// </summary>
    private Matrix<double> UserPlace(int block) => CreateMatrix.Dense(blocks * _rank, _rank, (row, k) =>
        row == (block * _rank) + k ? 1.0 : family.StartsWithBias && block == 0 && k == 0 && row % _rank == 0 ? -1 : 0);

    /// <summary>Puts an item in its block. In SMF its bias stays first, and a 1 meets the users' bias there.</summary>
    private AffineMap ItemMap(int block)
    {
        bool keepsBias = family.StartsWithBias && block > 0;
        return new(
            CreateMatrix.Dense(
                blocks * _rank, _rank, (row, k) => row == (keepsBias && k == 0 ? 0 : (block * _rank) + k) ? 1.0 : 0),
            CreateVector.Dense(blocks * _rank, row => keepsBias && row == block * _rank ? 1.0 : 0));
    }

    /// <summary>An item's covariance, for whichever block it is in. SMF's bias stands once, on its own.</summary>
    private Matrix<double> InEachBlock(Matrix<double> covariance) =>
        CreateMatrix.Dense(blocks * _rank, blocks * _rank, (row, column) =>
        {
            (int one, int other) = (row % _rank, column % _rank);
            bool isBias = family.StartsWithBias && (one == 0 || other == 0);
            return (isBias ? row + column == 0 : row / _rank == column / _rank) ? covariance[one, other] : 0;
        });
}

/// <summary>Turns θ into Map × θ + Shift.</summary>
internal sealed record AffineMap(Matrix<double> Map, Vector<double> Shift);

/// <summary>Changes each member's parameters by its group's map, and keeps them in [0,1] if they are bounded.</summary>
internal sealed record GroupChange(byte[] Groups, AffineMap[] Maps, bool IsBounded) : ISideChange
{
    public Side Apply(Side side, SolverContext context)
    {
        var wider = new Side(side.Kind, Maps[0].Shift.Count, side.Covariates);
        side.Members.CopyTo(wider.Members, 0);
        side.ForEachBlock(context, block =>
        {
            float[] before = new float[side.Rank], after = new float[wider.Rank];
            for (int member = block.First; member < block.End; member++)
            {
                side.Read(member, before);
                (Matrix<double> map, Vector<double> shift) = Maps[Groups[side.Covariates.First + member]];
                foreach ((int k, double value) in ((map * CreateVector.Dense<double>([.. before])) + shift).Index())
                {
                    after[k] = (float)(IsBounded ? Math.Clamp(value, 0, 1) : value);
                }

                wider.Write(member, after);
            }
        });
        return wider;
    }
}
