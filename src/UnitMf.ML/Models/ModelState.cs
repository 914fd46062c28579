namespace UnitMf.ML.Models;

/// <summary>Everything that a fitted model holds, in the one shape that all methods share. Never changed.</summary>
/// <param name="Users">The rows of the matrix.</param>
/// <param name="Items">The columns of the matrix.</param>
/// <param name="Constants">The method's global parameters as they are saved, which its model class reads.</param>
/// <param name="OverallRate">The mean training value.</param>
/// <param name="Tried">The pairs that have had a cell.</param>
/// <param name="History">How training went.</param>
internal sealed record ModelState(
    ModelSide Users,
    ModelSide Items,
    double[] Constants,
    float OverallRate,
    TriedPairs Tried,
    TrainingHistory History)
{
    /// <summary>What intervals, updates and warm starts need; only the variational solver has it.</summary>
    public Beliefs? Beliefs { get; init; }

    /// <summary>When its outcomes happened; null if it was trained without dates.</summary>
    public Dating? Dating { get; init; }

    /// <summary>How its rates move with time; null if it has no dates, or they showed no drift.</summary>
    public Drift? Drift { get; init; }

    /// <summary>How much it was fitted to, and has taken in since.</summary>
    public Intake Intake { get; init; } = new(FittedCells: 1, FittedTrials: 1);

    /// <summary>The columns of the training data, where an update looks first; null if they are not known.</summary>
    public TrainingColumns? Columns { get; init; }

    /// <summary>Named texts that travel with the model, such as how the tool read its file.</summary>
    public KeyValuePair<string, string>[] Notes { get; init; } = [];

    /// <summary>Marks the sides whose ids were made from dates.</summary>
    public ModelState WithDates(bool users, bool items) => this with
    {
        Users = Users with { Ids = Users.Ids.AsDates(users) },
        Items = Items with { Ids = Items.Ids.AsDates(items) },
    };
}

/// <summary>The users of a model, or its items.</summary>
/// <param name="Ids">The caller's ids.</param>
/// <param name="Table">Their parameters, in the same order.</param>
/// <param name="TrainedCount">How many had cells in training; the rest came from attributes, or from updates.</param>
internal sealed record ModelSide(IdMap Ids, ParameterTable Table, int TrainedCount)
{
    public int Count => Ids.Count;

    /// <summary>Whether every trained id is an integer's decimal text, so that integers can name them.</summary>
    public bool HasIntegerIds => Enumerable.Range(0, TrainedCount).All(index => Ids.GetSpan(index)
        is ['0'] or ['-', >= '1' and <= '9', ..] or [>= '1' and <= '9', ..]
        && !Ids.GetSpan(index)[1..].ContainsAnyExceptInRange('0', '9'));

    /// <summary>Null if the side was trained without attributes.</summary>
    public AttributeModel? Attributes { get; init; }
}

/// <summary>The names of the columns that made up a cell in training.</summary>
internal sealed record TrainingColumns(string Label, string User, string Item, string? Trials);

/// <summary>The loss after each iteration, and whether the solver's stopping rule was met.</summary>
internal sealed record TrainingHistory(double[] Losses, bool Converged);
