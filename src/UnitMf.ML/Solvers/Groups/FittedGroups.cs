using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>A finished fit, group by group: which of them it has linked, and what it knows across the rest.</summary>
internal sealed class FittedGroups
{
    private readonly Posterior _posterior;
    private readonly FittedMembers _users;
    private readonly PairList _pairs;
    private readonly Vector<double> _rise;

    private FittedGroups(Posterior posterior, IModelFamily family)
    {
        (_posterior, int rank, int itemCount) = (posterior, posterior.Rank, posterior.Items.Count);
        _users = posterior.ExportUsers(rank);
        _pairs = RecordTally.Join([.. posterior.Matrix.Partitions.Ask(partition => partition.Tally(itemCount))]).Pairs;
        _rise = CreateVector.Dense(rank, k => k == 0 || !family.StartsWithBias ? 1.0 : 0);
    }

    /// <summary>The groups that are separate after all, with a crossing for each two; null if there are none.</summary>
    public static (Grouping Groups, GroupMoments[] Moments, Crossing[,] Crossings)? Examine(
        Posterior posterior, IModelFamily family, Grouping? groups)
    {
        for (FittedGroups? fit = null; groups is not null;)
        {
            fit ??= new(posterior, family);
            GroupMoments[] moments = [.. Enumerable.Range(0, groups.Count).Select(each => fit.MomentsOf(groups, each))];
            (Crossing[,] crossings, int[] names) = fit.Cross(groups, moments);
            if (names.Distinct().Count() == groups.Count)
            {
                return (groups, moments, crossings);
            }

            groups = GroupSearch.Join(groups, names, groups.CountCells(fit._pairs));
        }

        return null;
    }

    private static int[] Sample(byte[] groups, int group)
    {
        int[] members = [.. Enumerable.Range(0, groups.Length).Where(member => groups[member] == group)];
        return [.. Sampling.Stratified(members.Length, SampleConstants.MostSampled).Select(place => members[place])];
    }

    /// <summary>Gives groups that the fit has linked one name, and learns the crossings of the others.</summary>
    private (Crossing[,] Crossings, int[] Names) Cross(Grouping groups, GroupMoments[] moments)
    {
        SideKind kind = _posterior.Users.Kind;
        ILookup<(int, int), (int User, TriedPair Pair)> shared = Shared(groups)
            .ToLookup(cell => ((int)groups.Users[cell.User], (int)groups.Items[cell.Pair.Item]));
        var crossings = new Crossing[groups.Count, groups.Count];
        int[] names = [.. Enumerable.Range(0, groups.Count)];
        for (int one = 0; one < groups.Count; one++)
        {
            for (int other = 0; other < one; other++)
            {
                if (names[one] != names[other] && AreLinked(one, other))
                {
                    names.AsSpan().Replace(names[one], names[other]);
                }
            }
        }

        return (crossings, names);

        // It takes enough cells to fix a map between their factors. Even then the fit may have settled with one group's
        // factors mirrored, so it must explain those cells within their noise, or else as well as a crossing does.
        bool AreLinked(int one, int other)
        {
            SharedCell[] there = Read([.. shared[(one, other)]]), back = Read([.. shared[(other, one)]]);
            bool areEnough = CountLinks(shared[(one, other)]) + CountLinks(shared[(other, one)])
                >= GroupConstants.LinksPerEntry * _posterior.Rank * _posterior.Rank;
            double error = there.Concat(back).Sum(cell => cell.ErrorAt(cell.Affinity, kind));
            if (areEnough && error <= there.Concat(back).Sum(cell => cell.ExpectedError(kind)))
            {
                return true;
            }

            crossings[one, other] = Crossing.Learn(moments[one], moments[other], there, kind);
            crossings[other, one] = Crossing.Learn(moments[other], moments[one], back, kind);
            return areEnough && error <= crossings[one, other].Error + crossings[other, one].Error;
        }
    }

    /// <summary>The cells that say something new of a map: one id fixes at most one row, however many it has.</summary>
    private int CountLinks(IEnumerable<(int User, TriedPair Pair)> cells) => Math.Min(
        cells.CountBy(cell => cell.User).Sum(user => Math.Min(user.Value, _posterior.Rank)),
        cells.CountBy(cell => cell.Pair.Item).Sum(item => Math.Min(item.Value, _posterior.Rank)));

    private IEnumerable<(int User, TriedPair Pair)> Shared(Grouping groups)
    {
        long entry = 0;
        for (int user = 0; user < groups.Users.Length; user++)
        {
            for (long end = entry + _pairs.Lengths[user]; entry < end; entry++)
            {
                if (groups.Items[_pairs.Items[entry]] != groups.Users[user])
                {
                    yield return (user, _pairs.At(entry));
                }
            }
        }
    }

    private GroupMoments MomentsOf(Grouping groups, int group)
    {
        int[] items = Sample(groups.Items, group);
        return new(
            CreateMatrix.DenseOfRowVectors(Sample(groups.Users, group).Select(ReadUser)),
            CreateMatrix.DenseOfRowVectors(items.Select(ReadFeatures)),
            items.Average(item => _posterior.ItemSide.Members[item].Offset),
            _rise);
    }

    /// <summary>As many of some pairs as a crossing can take.</summary>
    private SharedCell[] Read((int User, TriedPair Pair)[] pairs) =>
    [
        .. from place in Sampling.Stratified(pairs.Length, SampleConstants.MostInKernel)
           let user = pairs[place].User
           let pair = pairs[place].Pair
           let item = _posterior.ItemSide.Members[pair.Item]
           let noise = _posterior.Noise
           select new SharedCell(
               ReadUser(user),
               ReadFeatures(pair.Item),
               item.Offset,
               (float)pair.Rate,
               1 / (((double)noise.Floor / pair.Cells) + ((double)noise.PerTrial / pair.Trials)),
               _users.Beliefs.Spreads[user] + item.Spread),
    ];

    private Vector<double> ReadUser(int user)
    {
        float[] parameters = new float[_posterior.Rank];
        _posterior.Users.Kind.Layout.Read(_users.Table[user], _users.Table.Biases[user], parameters);
        return CreateVector.Dense<double>([.. parameters]);
    }

    private Vector<double> ReadFeatures(int item) =>
        CreateVector.Dense<double>([.. _posterior.ItemSide.Features[item]]);
}
