using Microsoft.ML;

namespace UnitMf.ML;

/// <summary>The options of an update or a fold-in; all are optional.</summary>
/// <remarks>
/// The column names are for outcomes in an <see cref="IDataView"/>. Where one is null, the update takes the column that
/// the model was trained on, or if the data lacks that, <c>Label</c>, <c>User</c>, <c>Item</c> or <c>Trials</c>.
/// </remarks>
public sealed class UnitMfUpdateOptions
{
    /// <summary>The column of values in [0,1].</summary>
    public string? LabelColumnName { get; set; }

    /// <summary>The column of user ids: text, integers or keys.</summary>
    public string? UserColumnName { get; set; }

    /// <summary>The column of item ids: text, integers or keys.</summary>
    public string? ItemColumnName { get; set; }

    /// <summary>The column of trials. A model trained with trials needs it, unless each value is 0 or 1.</summary>
    public string? TrialsColumnName { get; set; }

    /// <summary>
    /// The column of dates, for a model that has dates. If the data has none, all outcomes count as being of the
    /// model's latest date.
    /// </summary>
    public string? TimeColumnName { get; set; }

    /// <summary>
    /// The attributes of new users, with the columns that they had in training. A new user with attributes joins the
    /// model even without an outcome. The rows of known users play no part.
    /// </summary>
    public IDataView? UserAttributes { get; set; }

    /// <summary>The attributes of new items, as <see cref="UserAttributes"/> has those of new users.</summary>
    public IDataView? ItemAttributes { get; set; }

    /// <summary>
    /// Whether it says something of a user which items they have tried, and of an item who has tried it. Set it to
    /// false for pairs that were assigned or drawn at random, and not chosen.
    /// </summary>
    public bool UsePatterns { get; set; } = true;

    /// <summary>Stops the update, which then changes nothing.</summary>
    public CancellationToken CancellationToken { get; set; }
}
