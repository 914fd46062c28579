using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;

namespace UnitMf.ML.Solvers;

/// <summary>An earlier model, and where the members of a new matrix stand in it.</summary>
/// <param name="Model">The earlier model.</param>
/// <param name="Beliefs">What its solver learned.</param>
/// <param name="Users">Each new user's index in the model, or <see cref="IdMap.Unknown"/>.</param>
/// <param name="Items">Each new item's index in the model, or <see cref="IdMap.Unknown"/>.</param>
internal sealed record WarmStart(ModelState Model, Beliefs Beliefs, int[] Users, int[] Items)
{
    /// <inheritdoc cref="Intake.WarmGrowth"/>
    public double Growth { get; init; } = 1;

    /// <summary>Rebuilds the posterior over the new matrix. Newcomers start at their side's mean.</summary>
    public Posterior Resume(PartitionedMatrix matrix, (SideKind Users, SideKind Items) kinds, SolverContext context)
    {
        NoiseLevel noise = Beliefs.Noise;
        var posterior = Posterior.Start(
            matrix,
            Restore(kinds.Users, Beliefs.Users, matrix.Users.Groups),
            Restore(kinds.Items, Beliefs.Items, matrix.Items.Groups),
            matrix.Summary.InverseTrials is null || noise.PerTrial == 0
                ? NoiseModel.Start(noise.Typical, matrix.Summary)
                : noise,
            context);
        posterior.Change(posterior.Users, new RestoredMembers(Model.Users.Table, Beliefs.Users, Users));
        posterior.Change(posterior.Items, new RestoredMembers(Model.Items.Table, Beliefs.Items, Items));

        // The model's slopes are of no use here, since new cells give the patterns another basis.
        posterior.Regress(posterior.Users);
        posterior.Regress(posterior.Items);
        return posterior;
    }

    private static Hyperparameters Restore(SideKind kind, Population population, CovariateGroup[] groups)
    {
        int rank = population.Mean.Length;
        CovariateGroup[] earlier = population.Regression?.Groups ?? [];
        float RidgeOf(CovariateGroup group) => earlier.FirstOrDefault(old => old.Name == group.Name, group).Ridge;

        // A covariance that was learned beside covariates which are gone would be far too tight.
        PriorRegression? kept =
            earlier.All(old => groups.Any(group => group.Name == old.Name)) ? population.Regression : null;
        var prior = new Prior(
            CreateVector.Dense(rank, k => (double)population.Mean[k]),
            Symmetric.FromLower(rank, [.. kept?.Covariance ?? population.Covariance]),
            [.. groups.Select(group => group with { Ridge = RidgeOf(group) })])
        {
            Widening = kept?.Widening ?? 1,
        };
        return new(kind, prior) { Shape = Symmetric.FromLower(rank, [.. population.Shape]) };
    }
}

/// <summary>Makes members the given rows of a model. One with no row becomes a typical member.</summary>
internal sealed record RestoredMembers(ParameterTable Table, Population Population, int[] Rows) : ISideChange
{
    public Side Apply(Side side, SolverContext context)
    {
        float[] parameters = new float[side.Rank];
        for (int member = 0; member < side.Count; member++)
        {
            int row = Rows[side.Covariates.First + member];
            if (row != IdMap.Unknown)
            {
                side.Kind.Layout.Read(Table, row, parameters);
            }

            side.Write(member, row == IdMap.Unknown ? Population.Mean : parameters);
            IdPosterior? known = row == IdMap.Unknown ? null : Population[row];
            side.Members[member].Spread = known?.Spread ?? Population.Spread;
            side.Members[member].Reliability = known?.Reliability ?? 1;
        }

        return side;
    }
}
