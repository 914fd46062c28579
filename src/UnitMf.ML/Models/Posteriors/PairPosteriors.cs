using UnitMf.ML.Numerics;

namespace UnitMf.ML.Models;

/// <summary>How uncertain the affinity of each known pair is, and how noisy its values are.</summary>
internal sealed class PairPosteriors
{
    private readonly Side _users, _items;
    private readonly Grouping? _groups;

    /// <param name="state">The state of a model that has beliefs.</param>
    /// <param name="family">That model's family.</param>
    public PairPosteriors(ModelState state, IModelFamily family)
    {
        Beliefs beliefs = state.Beliefs!;
        _groups = beliefs.Groups;
        _users = new Side(state.Users.Table, family.Users, beliefs.Users, beliefs.Items);
        _items = new Side(state.Items.Table, family.Items, beliefs.Items, beliefs.Users);
    }

    /// <summary>The affinity's variance, and the product of both ids' reliabilities, which divides the noise.</summary>
    public (double Variance, double Reliability) Of(int user, int item)
    {
        (IdPosterior ofUser, IdPosterior ofItem) = (_users.Population[user], _items.Population[item]);
        double variance = _items.VarianceFrom(ofUser, item) + _users.VarianceFrom(ofItem, user);
        if (_groups?.VarianceOf(user, item) is > 0 and double across)
        {
            // An updated id's own covariance may hold the variance across groups already.
            bool isUpdated = (ofUser.Covariance ?? ofItem.Covariance) is not null;
            variance = isUpdated ? Math.Max(variance, across) : variance + across;
        }

        return (variance, (double)ofUser.Reliability * ofItem.Reliability);
    }

    /// <summary>
    /// Draws one id's parameters. The result gives, for each partner, how many deviations that moves their affinity,
    /// and the variance of such moves. Either index may be <see cref="IdMap.Unknown"/>.
    /// </summary>
    public Func<int, (double Deviations, double Variance)> Draw(int index, bool isUser, ref SplitMix random)
    {
        (Population population, Side partners) = isUser ? (_users.Population, _items) : (_items.Population, _users);
        IdPosterior id = index == IdMap.Unknown ? new() { Covariance = population.Covariance } : population[index];
        var parameters = new NormalVector(population.Mean.Length);
        parameters.SetCovariance(id.Covariance ?? Array.ConvertAll(population.Shape, entry => id.Spread * entry));
        float[] move = parameters.Collapse(ref random);
        return partner =>
        {
            if (partner == IdMap.Unknown || partners.VarianceFrom(id, partner) is not (> 0 and double variance))
            {
                return (0, 0);
            }

            Span<float> features = stackalloc float[move.Length];
            partners.ReadFeatures(partner, features);
            return (PortableDot.Of(move, features) / Math.Sqrt(variance), variance);
        };
    }

    private sealed class Side
    {
        private readonly ParameterTable _table;
        private readonly SideLayout _layout;

        /// <summary>For each id, the variance that a partner with a spread of 1 gives their affinity.</summary>
        private readonly FloatCache _perSpread;

        public Side(ParameterTable table, SideLayout layout, Population own, Population partners)
        {
            (_table, _layout, Population) = (table, layout, own);
            _perSpread = new(table.Count, index => Project(partners.Shape, index));
        }

        public Population Population { get; }

        /// <summary>The variance that a partner's uncertainty gives its affinity with an id of this side.</summary>
        public double VarianceFrom(IdPosterior partner, int index) => partner.Covariance is { } covariance
            ? Project(covariance, index)
            : (double)partner.Spread * _perSpread[index];

        /// <summary>The bias does not change the features, and is left out so that it cannot round them.</summary>
        public void ReadFeatures(int index, Span<float> features)
        {
            _layout.Read(_table[index], bias: 0, features);
            _layout.ToFeatures(features);
        }

        /// <summary>fᵀ S f, for a covariance S and the id's features f.</summary>
        private float Project(float[] covariance, int index)
        {
            Span<float> features = stackalloc float[Population.Mean.Length];
            ReadFeatures(index, features);
            double sum = 0;
            for (int row = 0, start = 0; row < features.Length; start += ++row)
            {
                double beside = PortableDot.Of(covariance.AsSpan(start, row), features);
                sum += features[row] * ((2 * beside) + ((double)covariance[start + row] * features[row]));
            }

            return (float)Math.Clamp(sum, 0, float.MaxValue);
        }
    }
}
