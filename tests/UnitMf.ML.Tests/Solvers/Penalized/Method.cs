using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Tests.Solvers.Penalized;

/// <summary>A score from w·z, the user's bias, the item's bias and the method's constant.</summary>
internal delegate double Formula(double product, double userBias, double itemBias, double constant);

/// <summary>A solver beside its formula and objective, written out again from the paper in double precision.</summary>
internal sealed record Method(PenalizedSolver Solver, Formula Formula, bool PenalizesItemBias = false)
{
    public static Method Named(string name) => name switch
    {
        "SMF" => new(new SgdSolver<SmfLink>(), (wz, _, minusGamma, sigma) => 1 - Normal.CDF(wz, sigma, -minusGamma)),
        "EMF" => new(new EmfPaperSolver(), (wz, beta, _, _) => beta + wz),
        "MF" => new(new SgdSolver<MfLink>(), (wz, user, item, mean) => mean + user + item + wz, true),
        "NMF" => new(new NmfSolver(), (wz, _, _, _) => wz),
        "BMF" => new(new BmfSolver(), (wz, _, _, _) => wz),
        "PMF" => new(new SgdSolver<PmfLink>(), (wz, _, _, _) => SpecialFunctions.Logistic(wz)),
        "LMF" => new(
            new SgdSolver<LmfLink>(),
            (wz, beta, gamma, _) => SpecialFunctions.Logistic(gamma) * SpecialFunctions.Logistic(beta + wz)),
        "Biases" => new(new BiasesSolver(), (_, user, item, mean) => mean + user + item, true),
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public Solution Fit(IEnumerable<Rate> cells, PenalizedSettings settings, SolverContext? context = null) =>
        Solver.Solve(Planted.ToMatrix(cells), settings, context ?? new SolverContext(Seed: 1, Threads: 1));

    public double Score(Solution fit, int user, int item)
    {
        double product = 0;
        for (int k = 0; k < fit.Users.Rank; k++)
        {
            product += (double)fit.Users[user][k] * fit.Items[item][k];
        }

        return Formula(product, fit.Users.Biases[user], fit.Items.Biases[item], fit.Constants.FirstOrDefault());
    }

    public double Rmse(Solution fit, IEnumerable<Rate> cells) =>
        Math.Sqrt(cells.Average(cell => Math.Pow(cell.Label - Score(fit, cell.User, cell.Item), 2)));

    public double Objective(Solution fit, Rate[] cells, PenalizedSettings settings)
    {
        double error = cells.Sum(cell => cell.Weight * Math.Pow(cell.Label - Score(fit, cell.User, cell.Item), 2));
        double users = Squares(fit.Users.Factors) + Squares(fit.Users.Biases);
        double items = Squares(fit.Items.Factors) + (PenalizesItemBias ? Squares(fit.Items.Biases) : 0);
        return (error / (2 * cells.Sum(cell => (double)cell.Weight)))
            + (settings.UserPenalty!.Value / 2 * users)
            + (settings.ItemPenalty!.Value / 2 * items);

        static double Squares(float[] values) => values.Sum(value => (double)value * value);
    }
}
