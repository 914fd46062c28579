using MathNet.Numerics.LinearAlgebra;
using UnitMf.ML.Cells;
using UnitMf.ML.Models;
using UnitMf.ML.Numerics;
using Vector4 = System.Numerics.Vector4;

namespace UnitMf.ML.Solvers;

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
        (Covariates[] ofUsers, Covariates[] ofItems) = Covariates.Of(matrix, context);
        Side users = Restore<TUserRule>(matrix.ByUser, ofUsers, Beliefs.Users, Model.Users.Table, userForm, Users);
        Side items = Restore<TItemRule>(matrix.ByItem, ofItems, Beliefs.Items, Model.Items.Table, itemForm, Items);
        RecoverSlopes<TUserRule>(users);
        RecoverSlopes<TItemRule>(items);

        NoiseLevel noise = Beliefs.Noise;
        if (matrix.ByUser.Trials is null || noise.PerTrial == 0)
        {
            noise = Noise.Start(noise.Typical, matrix.ByUser);
        }

        return new(users, items, noise, context);
    }

    /// <summary>Makes a side whose members are the given rows of a model's table, all equally uncertain.</summary>
    public static Side Restore<TRule>(
        CellGroups cells,
        Covariates[] covariates,
        Population population,
        FactorTable table,
        IPaperForm form,
        int[] rows)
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

        Matrix<double> Expand(float[] lower) => Symmetric.FromLower(rank, [.. lower]);
    }

    /// <summary>
    /// A model keeps no slopes, since the covariates change with the cells. Without them the first sweep would undo
    /// what they had taught the members, so they are regressed from the members first.
    /// </summary>
    private static void RecoverSlopes<TRule>(Side side)
        where TRule : ISideRule
    {
        // Σ y xᵀ, where y is the covariates x and then the parameters less their mean.
        var sums = new Vector4[Covariates.Count + side.Rank];
        float[] joint = new float[sums.Length];
        float[] centre = [.. new float[Covariates.Count], .. side.Prior.Mean.Select(mean => (float)mean)];
        for (int member = 0; member < side.Count; member++)
        {
            Vector4 covariates = side.Covariates[member].Values;
            covariates.CopyTo(joint);
            side.Read<TRule>(member, joint.AsSpan(Covariates.Count));
            for (int row = 0; row < sums.Length; row++)
            {
                sums[row] += (joint[row] - centre[row]) * covariates;
            }
        }

        Matrix<double> design = Rows(0, Covariates.Count) + (Symmetric.Identity(Covariates.Count) * Prior.SlopeRidge);
        Matrix<double> slopes = Rows(Covariates.Count, side.Rank) * Symmetric.Invert(design);
        side.Prior = side.Prior with { Slopes = side.Prior.Mean.ToColumnMatrix().Append(slopes) };

        Matrix<double> Rows(int first, int count) =>
            CreateMatrix.Dense(count, Covariates.Count, (row, column) => (double)sums[first + row][column]);
    }
}
