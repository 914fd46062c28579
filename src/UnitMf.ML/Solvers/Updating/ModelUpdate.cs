using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using static UnitMf.ML.Solvers.UpdateConstants;

namespace UnitMf.ML.Solvers;

/// <summary>
/// Takes new outcomes into a model: a Kalman filter in which each user and each item has a normal distribution of its
/// own, and each outcome shares its surprise between the two. docs/updating.md has the equations.
/// </summary>
internal sealed class ModelUpdate
{
    private readonly SideView _view;
    private readonly SideKind _kind;
    private readonly SideUpdate _users, _items;

    /// <summary>Each pair that has outcomes, and beside it its ids and its number of outcomes.</summary>
    private readonly List<PairChange> _changes = [];
    private readonly List<(MovingId User, MovingId Item, int Count)> _pairs = [];

    private ModelUpdate(UnitMfModelParameters model, OutcomeBatch batch)
    {
        (_view, _kind) = (new(model.State, model.Family!, IsUsers: true), SideKind.Of(model.Family!.Users));
        (_users, _items) = (new(_view, batch), new(_view.Other, batch));
    }

    /// <summary>The state of a model that has taken in a batch. The given one, which has beliefs, stays.</summary>
    public static ModelState Apply(UnitMfModelParameters model, OutcomeBatch batch, CancellationToken cancellation)
    {
        var update = new ModelUpdate(model, batch);
        Intake intake = update.Note(batch.Outcomes);
        update.Filter(batch.Outcomes, cancellation);
        OldCells.Reconcile(update._view, update._users.Ids.Values, update._items.Ids, update._kind);
        (ModelSide users, Population ofUsers) = update._users.Finish();
        (ModelSide items, Population ofItems) = update._items.Finish();
        ModelState state = model.State with
        {
            Users = users,
            Items = items,
            Tried = model.State.Tried.With(CollectionsMarshal.AsSpan(update._changes)),
            Beliefs = model.State.Beliefs! with { Users = ofUsers, Items = ofItems },
            Intake = intake,
        };

        // A fold-in changes no known pair's score, so neither the clock nor the drift may move.
        return state.Dating is null ? state
            : batch.HoldsKnown ? state with { Dating = state.Dating.WithActivity(batch.Dated) }
            : DriftUpdate.Apply(model.With(state), batch.Dated, model.State.Tried);
    }

    /// <summary>Adds the outcomes up by pair and by id, and returns the model's intake with them.</summary>
    [MethodImpl(Hot.Loop)]
    private Intake Note(ReadOnlySpan<Outcome> outcomes)
    {
        (ModelState state, Intake intake) = (_view.State, _view.State.Intake);
        while (outcomes is [(int user, int item, _, _), ..])
        {
            var totals = PairTotals.OfFirst(outcomes);
            TriedPair before = state.Tried.Find(user, item);
            _changes.Add(new(user, before, _view.Beliefs.OwnParts is null
                ? before.Add(totals.Count, successes: 0, trials: 0)
                : before.Add(totals.Count, totals.Successes, totals.Trials)));

            // A model without its pairs cannot tell whether two known ids have met.
            bool isNew =
                state.Tried.HasPairs ? before.Cells == 0 : user >= state.Users.Count || item >= state.Items.Count;
            _pairs.Add((_users.Note(user, item, totals, isNew), _items.Note(item, user, totals, isNew), totals.Count));
            intake = intake.Add(totals.Count, totals.Trials, isNew ? 1 : 0);
            outcomes = outcomes[totals.Count..];
        }

        return intake;
    }

    /// <summary>
    /// Goes user by user. New ids have the highest indices, so two of them meet only once both have met all their
    /// known partners.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Filter(ReadOnlySpan<Outcome> outcomes, CancellationToken cancellation)
    {
        (NoiseLevel noise, OwnPartPrior? ownParts) = (_view.Beliefs.Noise, _view.Beliefs.OwnParts);
        for (int pair = 0; pair < _pairs.Count; pair++)
        {
            cancellation.ThrowIfCancellationRequested();
            (MovingId user, MovingId item, int count) = _pairs[pair];
            _users.Open(user);
            _items.Open(item);
            if (ownParts is null)
            {
                foreach (Outcome outcome in outcomes[..count])
                {
                    double weight = 1 / (noise.Floor + ((double)noise.PerTrial / outcome.Trials));
                    Measure(user, item, weight, weight * outcome.Value);
                }
            }
            else
            {
                // The ids have absorbed the record as it was, so they get only the difference.
                (_, TriedPair before, TriedPair after) = _changes[pair];
                (double old, double now) = (ownParts.WeightOf(before, noise), ownParts.WeightOf(after, noise));
                Measure(user, item, Math.Max(0, now - old), (now * after.Rate) - (old > 0 ? old * before.Rate : 0));
            }

            outcomes = outcomes[count..];
            if ((outcomes.IsEmpty || outcomes[0].User != user.Index) && !OldCells.AreWorthReading(_view, user))
            {
                _users.Close(user);
            }
        }
    }

    /// <summary>Moves a user and an item by one measurement of their score.</summary>
    /// <param name="user">The user.</param>
    /// <param name="item">The item.</param>
    /// <param name="weight">The inverse of the measurement's dispersion.</param>
    /// <param name="total">The weight times the value. A change to a record may put that value outside [0,1].</param>
    [MethodImpl(Hot.Loop)]
    private void Measure(MovingId user, MovingId item, double weight, double total)
    {
        double prior = item.Offset + PortableDot.Of(item.Features, user.Parameters!.Mean);
        double variance = user.Parameters.Project(item.Features) + item.Parameters!.Project(user.Features);
        if (variance > 0)
        {
            double scale = (double)user.Reliability * item.Reliability;
            (double mode, double curvature) = FindMode(prior, variance, scale * weight, scale * total);
            double step = (mode - prior) / variance;
            double precision = Math.Min(curvature / (1 + (curvature * variance)), MostExplained / variance);
            user.Absorb(step, precision);
            item.Absorb(step, precision);
        }
    }

    /// <summary>The likeliest affinity given the measurement, and the log likelihood's curvature there.</summary>
    [MethodImpl(Hot.Loop)]
    private (double Mode, double Curvature) FindMode(double prior, double variance, double weight, double total)
    {
        // The part of a value outside [0,1] would make the likelihood improper, so it pulls with a constant force.
        double inside = Math.Clamp(total, 0, weight), mode = prior, curvature = 0, pull = 0;
        float value = weight > 0 ? (float)(inside / weight) : 0;
        for (int step = 0; step < ModeSteps; step++)
        {
            CellTerms<OneLane> terms = _kind.Evaluate((float)mode, value);
            pull = step > 0 ? pull : (total - inside) * terms.Sensitivity.Sum() / terms.Variance.Sum();
            curvature = weight * Math.Max(0, terms.Curvature.Sum());
            double precision = curvature + (1 / variance);
            double move = ((weight * terms.Slope.Sum()) + pull - ((mode - prior) / variance)) / precision;
            mode += Math.Clamp(move, -StepConstants.LongestStep, StepConstants.LongestStep);
            if (Math.Abs(move) < SettledMove)
            {
                break;
            }
        }

        return (mode, curvature);
    }
}
