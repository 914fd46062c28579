using System.Globalization;
using System.Runtime.CompilerServices;
using UnitMf.ML.Data;
using UnitMf.ML.Persistence;
using UnitMf.ML.Trainers;

namespace UnitMf.ML;

/// <summary>The options that every trainer has. A trainer copies them, so later changes do not reach it.</summary>
public abstract class UnitMfOptions
{
    private protected UnitMfOptions()
    {
    }

    /// <summary>
    /// The column of values in [0,1]: <see cref="float"/>, <see cref="double"/> or <see cref="bool"/>.
    /// </summary>
    public string LabelColumnName { get; set; } = DefaultColumns.Label;

    /// <summary>The column of user ids (the matrix's rows): text, integers or keys.</summary>
    public string UserColumnName { get; set; } = DefaultColumns.User;

    /// <summary>The column of item ids (the matrix's columns): text, integers or keys.</summary>
    public string ItemColumnName { get; set; } = DefaultColumns.Item;

    /// <summary>An optional column with the number of trials behind each rate. More trials count for more.</summary>
    public string? TrialsColumnName { get; set; }

    /// <summary>An optional column of weights. Only their ratios matter; a weight of 0 leaves the row out.</summary>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>
    /// The random seed. By default it is the <see cref="Microsoft.ML.MLContext"/>'s, if that has one.
    /// </summary>
    public int? Seed { get; set; }

    /// <summary>The most threads to use; by default, one for each core. It does not affect the result.</summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>
    /// Whether the model remembers which pairs it was fitted to, at log₂(items) bits a cell. Without them a model of
    /// any number of cells can be saved. The pairs' own records, <c>ExcludeSeen</c>, <c>WasTried</c>,
    /// <c>PairCellCount</c> and <c>FoldInItem</c> need them.
    /// </summary>
    public bool KeepSeenPairs { get; set; } = true;

    /// <summary>Is told the loss after each iteration.</summary>
    public IProgress<UnitMfProgress>? Progress { get; set; }

    /// <summary>Makes <c>Fit</c> stop with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    internal SizeLimit SizeLimit { get; set; } = new();

    internal CellColumns Columns =>
        new(LabelColumnName, UserColumnName, ItemColumnName, TrialsColumnName, ExampleWeightColumnName)
        { Time = (this as IVariationalOptions)?.TimeColumnName };

    /// <summary>Default options that read the given columns.</summary>
    internal static TOptions For<TOptions>(CellColumns columns)
        where TOptions : UnitMfOptions, new() => new()
        {
            LabelColumnName = columns.Label,
            UserColumnName = columns.User,
            ItemColumnName = columns.Item,
            TrialsColumnName = columns.Trials,
            ExampleWeightColumnName = columns.Weight,
        };

    /// <summary>A copy that is known to be valid, and that the caller cannot change.</summary>
    internal UnitMfOptions Snapshot()
    {
        var copy = (UnitMfOptions)MemberwiseClone();
        copy.Validate();
        return copy;
    }

    private protected virtual void Validate()
    {
        const string Required = "a column's name", Optional = "a column's name, or null";
        Require(!string.IsNullOrWhiteSpace(LabelColumnName), LabelColumnName, Required);
        Require(!string.IsNullOrWhiteSpace(UserColumnName), UserColumnName, Required);
        Require(!string.IsNullOrWhiteSpace(ItemColumnName), ItemColumnName, Required);
        Require(ItemColumnName != UserColumnName, ItemColumnName, $"another column than {nameof(UserColumnName)}");
        Require(TrialsColumnName?.Trim() is not "", TrialsColumnName, Optional);
        Require(ExampleWeightColumnName?.Trim() is not "", ExampleWeightColumnName, Optional);
        Require(NumberOfThreads is null or >= 1, NumberOfThreads, "at least 1, or null for all cores");
    }

    private protected static void Require(
        bool valid, object? value, string expected, [CallerArgumentExpression(nameof(value))] string option = "")
    {
        if (!valid)
        {
            throw new ArgumentOutOfRangeException(
                option, string.Create(CultureInfo.InvariantCulture, $"{option} is '{value}', but must be {expected}."));
        }
    }
}

/// <summary>A finished iteration of training.</summary>
/// <param name="Iteration">Its number, from 1.</param>
/// <param name="Loss">The solver's loss after it.</param>
public readonly record struct UnitMfProgress(int Iteration, double Loss);
