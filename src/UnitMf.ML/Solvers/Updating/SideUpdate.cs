using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>Opens the ids of one side for an update, and collects them when they are done.</summary>
internal sealed class SideUpdate
{
    private readonly SideView _side;
    private readonly NewIds _newIds;
    private readonly bool _holdsKnown;
    private readonly SidePrior _prior;
    private readonly UpdatePriors _priors;
    private readonly Dictionary<int, MovingId> _ids = [];
    private readonly List<(int, float[])> _rows = [];
    private readonly List<(int, IdPosterior?)> _posteriors = [];

    /// <summary>The distribution of the id that was closed last, for the next one to use again.</summary>
    private NormalVector? _spare;

    public SideUpdate(SideView side, OutcomeBatch batch)
    {
        (_side, _newIds, _holdsKnown) = (side, side.IsUsers ? batch.Users : batch.Items, batch.HoldsKnown);
        (_prior, _priors) = (SidePrior.Of(side), new(side, _newIds.Attributes, batch.UsePatterns));
    }

    /// <summary>The ids that have outcomes, by index.</summary>
    public IReadOnlyDictionary<int, MovingId> Ids => _ids;

    /// <summary>One id with the posterior that an update would start it from, which may be an unknown id's.</summary>
    public static MovingId Peek(SideView side, int index)
    {
        // With one id to open, its old cells are as worth reading as for any number of outcomes.
        var id = new MovingId(index == IdMap.Unknown ? side.Model.Count : index, side.Layout)
        {
            Values = (int.MaxValue, 0),
        };
        var none = new NewIds([], Attributes: null);
        new SideUpdate(side, new([], none, none)).Open(id);
        return id;
    }

    /// <summary>Notes one pair's outcomes for its id on this side. All are noted before any id is opened.</summary>
    public MovingId Note(int index, int partner, PairTotals totals, bool isNewPair)
    {
        MovingId id = CollectionsMarshal.GetValueRefOrAddDefault(_ids, index, out _) ??=
            new(index, _side.Layout)
            {
                IsHeld = _holdsKnown && index < _side.Model.Count && !_newIds.Starters.Contains(index),
            };
        id.Values = (id.Values.Count + totals.Count, id.Values.Sum + totals.Values);
        if (isNewPair)
        {
            _priors.Meet(id, partner, totals.Trials);
        }

        return id;
    }

    /// <summary>Gives an id the posterior that the model has of it, or a newcomer's prior, unless it has one.</summary>
    public void Open(MovingId id)
    {
        if (id.Parameters is not null)
        {
            return;
        }

        (id.Parameters, _spare) = (_spare ?? new(_side.Beliefs.Rank), null);
        bool isKnown = id.Index < _side.Model.Count;
        if (isKnown)
        {
            Restore(id);
        }
        else
        {
            _priors.Start(id);
        }

        _side.Layout.Restrict(id.Parameters);
        id.RefreshFeatures();
        if (isKnown)
        {
            _priors.Follow(id, _prior.PatternPulls);
        }
    }

    /// <summary>Keeps an id as it now stands, unless it is held or was closed before.</summary>
    public void Close(MovingId id)
    {
        if (id is { IsHeld: false, Parameters: { } parameters })
        {
            // A level is a mean that is shrunk toward the overall rate, so new values join it by their number.
            (int count, double sum) = id.Values;
            double before = (double)_side.CellCounts[id.Index] + CovariateConstants.LevelPrior;
            double level = id.Index < _side.Model.Count ? _side.Population[id.Index].Level : 0;
            level = ((level * before) + sum - ((double)count * _side.State.OverallRate)) / (before + count);

            _side.Layout.Constrain(parameters);
            float[] covariance = parameters.GetCovariance();
            Keep(id.Index, parameters.Mean, new(_prior.SpreadOf(covariance), id.Reliability, (float)level, covariance));
        }

        (_spare, id.Parameters) = (id.Parameters, null);
    }

    /// <summary>The side with all ids closed, and with the newcomers that have only attributes.</summary>
    public (ModelSide Side, Population Population) Finish()
    {
        foreach (MovingId id in _ids.Values)
        {
            Close(id);
        }

        (ModelSide model, Population population) = (_side.Model, _side.Population);
        for (int newcomer = 0; newcomer < _newIds.Ids.Count; newcomer++)
        {
            if (!_ids.ContainsKey(model.Count + newcomer))
            {
                float[] mean = model.Attributes!.Predict(_newIds.Attributes!, newcomer);
                Keep(model.Count + newcomer, mean, new(model.Attributes.Spread, Reliability: 1, Level: 0));
            }
        }

        IdMap ids = _newIds.Ids is [] ? model.Ids : model.Ids.Append(_newIds.Ids);
        return (
            model with { Ids = ids, Table = model.Table.With(_rows, ids.Count) },
            population with { Updated = population.Updated.With(_posteriors) });
    }

    private void Restore(MovingId id)
    {
        (IdPosterior known, int cells) = (_side.Population[id.Index], _side.CellCounts[id.Index]);
        _side.Layout.Read(_side.Model.Table, id.Index, id.Parameters!.Mean);
        id.Reliability = known.Reliability;
        if ((known.Covariance ?? (cells == 0 ? _side.Model.Attributes?.Covariance : null)) is { } covariance)
        {
            id.Parameters.SetCovariance(covariance);
        }
        else if (!_side.IsUsers && _side.Beliefs.Groups is not null)
        {
            // The prior leaves open which group an item is of. A trained one must stay in its own block of factors.
            id.Parameters.SetCovariance(Array.ConvertAll(_side.Population.Shape, entry => known.Spread * entry));
        }
        else if (OldCells.AreWorthReading(_side, id))
        {
            OldCells.RestoreCovariance(_side, id);
        }
        else
        {
            _prior.EstimateCovariance(known, cells, id.Parameters);
        }
    }

    private void Keep(int index, float[] parameters, IdPosterior posterior)
    {
        float[] row = new float[_side.Model.Table.Rank + 1];
        row[^1] = _side.Layout.Write(parameters, row.AsSpan(..^1));
        _rows.Add((index, row));
        _posteriors.Add((index, posterior));
    }
}
