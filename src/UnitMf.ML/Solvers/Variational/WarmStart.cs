using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using UnitMf.ML.Numerics.Simd;

namespace UnitMf.ML.Solvers.Variational;

/// <summary>An earlier model, and where the members of a new matrix stand in it.</summary>
/// <param name="Model">The earlier model.</param>
/// <param name="Beliefs">What its solver learned.</param>
/// <param name="Users">Each new user's index in the model, or <see cref="IdMap.Unknown"/>.</param>
/// <param name="Items">Each new item's index in the model, or <see cref="IdMap.Unknown"/>.</param>
internal sealed record WarmStart(ModelState Model, Beliefs Beliefs, int[] Users, int[] Items)
{
    /// <summary>Rebuilds the posterior over the new matrix. Newcomers start at their side's mean.</summary>
    public Posterior<T, TUserRule, TItemRule> Resume<T, TUserRule, TItemRule>(
        SparseMatrix matrix, IPaperForm userForm, IPaperForm itemForm, SolverContext context)
        where T : unmanaged, ILanes<T>
        where TUserRule : ISideRule
        where TItemRule : ISideRule
    {
        (Covariates[] userCovariates, Covariates[] itemCovariates) = Covariates.Of(matrix, context);
        Side users = Restore<TUserRule>(matrix.ByUser, userCovariates, Beliefs.Users, Model.Users.Table, userForm, Users);
        Side items = Restore<TItemRule>(matrix.ByItem, itemCovariates, Beliefs.Items, Model.Items.Table, itemForm, Items);

        NoiseLevel noise = Beliefs.Noise;
        if (matrix.ByUser.Trials is null || noise.PerTrial == 0)
        {
            noise = Noise.Start(noise.Typical, matrix.ByUser);
        }

        return new(users, items, noise, context);
    }

    /// <summary>Makes a side whose members are the given rows of a model's table, all equally uncertain.</summary>
    public static Side Restore<TRule>(
        CellGroups cells, Covariates[] covariates, Population population, FactorTable table, IPaperForm form, int[] rows)
        where TRule : ISideRule
    {
        int rank = population.Mean.Length;
        var prior = new Prior(CreateVector.Dense(rank, k => (double)population.Mean[k]), Expand(population.Covariance));
        var side = new Side(cells, covariates, prior) { Shape = Expand(population.Shape) };
        float[] parameters = new float[rank];
        for (int member = 0; member < rows.Length; member++)
        {
            if (rows[member] != IdMap.Unknown)
            {
                form.Read(table, rows[member], parameters);
            }

            side.Write<TRule>(member, rows[member] == IdMap.Unknown ? population.Mean : parameters);
            side.Members[member].Spread = population.Spread;
        }

        return side;

        Matrix<double> Expand(float[] lower) => Symmetric.FromLower(rank, Array.ConvertAll(lower, entry => (double)entry));
    }
}
