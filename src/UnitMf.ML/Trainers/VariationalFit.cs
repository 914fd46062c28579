using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Solvers;

namespace UnitMf.ML.Trainers;

/// <summary>Turns a trainer's options and an earlier model into what the variational solver takes.</summary>
internal static class VariationalFit
{
    /// <summary>A warm start cannot bring back factors that are off, so it is for modest growth only.</summary>
    private const double MostGrowth = 1.5;

    public static VariationalSettings SettingsOf(FactorizationOptions options) =>
        new(options.Rank, options.MaximumNumberOfIterations, options.ConvergenceTolerance);

    /// <summary>
    /// Checks a warm start before any data is read, and returns what will match the data's ids to the model's.
    /// </summary>
    public static Func<TrainingSet, SolverContext, WarmStart?> PlanWarmStart(
        UnitMfModelParameters earlier, string method, FactorizationOptions options, UnitMfSolver solver)
    {
        ArgumentNullException.ThrowIfNull(earlier);
        if (solver != UnitMfSolver.Variational)
        {
            throw new NotSupportedException(
                "The paper's solver has its own start values. Use the default one for a warm start.");
        }

        if (earlier.Method != method)
        {
            throw new ArgumentException(
                $"This trainer fits {method}, and the earlier model is {earlier.Method}. Use that method's trainer.",
                nameof(earlier));
        }

        if (options.Rank is { } rank && rank != earlier.Rank)
        {
            throw new ArgumentException(
                $"Rank is {rank}, and the earlier model has rank {earlier.Rank}. " +
                "Leave Rank null, or fit without that model.",
                nameof(earlier));
        }

        var beliefs = Beliefs.Of(earlier, "A warm start");
        return (data, context) =>
        {
            int[] users = Match(data.Users, earlier.State.Users.Ids, "users", context);
            int[] items = Match(data.Items, earlier.State.Items.Ids, "items", context);
            if (data.Matrix.CellCount <= MostGrowth * earlier.State.Seen.CellCount)
            {
                return new WarmStart(earlier.State, beliefs, users, items);
            }

            context.OnWarning?.Invoke(
                $"The data has {data.Matrix.CellCount} cells " +
                $"and the earlier model had {earlier.State.Seen.CellCount}, " +
                "so it may support factors that the model lacks. Training starts afresh.");
            return null;
        };
    }

    private static int[] Match(IdMap ids, IdMap earlier, string role, SolverContext context)
    {
        int[] rows = [.. Enumerable.Range(0, ids.Count).Select(index => earlier.IndexOf(ids.GetSpan(index)))];
        int absent = earlier.Count - rows.Count(row => row != IdMap.Unknown);
        if (absent > 0)
        {
            context.OnWarning?.Invoke(
                $"{absent} of the earlier model's {role} have no cell in the data, " +
                "so the new model does not know them. A warm start takes all cells, old and new.");
        }

        return rows;
    }
}
