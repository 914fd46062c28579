using System.Collections;
using System.Runtime.ExceptionServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Evaluation;

/// <summary>Some rows of a cached view, with their ids and values at hand for splitting and measuring.</summary>
/// <remarks>
/// Only scores are read from a model's output, and matched by position. A pipeline may therefore overwrite the id and
/// label columns, as <c>MapValueToKey</c> often does, and still be measured on the same cells as any other.
/// </remarks>
internal sealed class LabelledCells
{
    private readonly IDataView _source;
    private readonly Row[] _rows;

    private LabelledCells(IDataView source, Row[] rows)
    {
        _source = source;
        _rows = rows;
        var isMember = new BitArray(rows[^1].Position + 1);
        Array.ForEach(rows, row => isMember[row.Position] = true);
        Data = new FilteredView(source, rows.Length, [], cursor => CreateTest(cursor, isMember));
        MeanValue = rows.Average(row => row.Value);
    }

    /// <summary>The rows, with all of their columns.</summary>
    public IDataView Data { get; }

    public IReadOnlyList<Row> Rows => _rows;

    public double MeanValue { get; }

    public int Count => _rows.Length;

    public int UserCount => _rows.DistinctBy(row => row.User).Count();

    public int ItemCount => _rows.DistinctBy(row => row.Item).Count();

    public long SkippedRowCount { get; private init; }

    /// <summary>Reads the rows that have a user, an item, a label and any date that a protocol needs.</summary>
    public static LabelledCells Read(IDataView data, UnitMfComparisonOptions options)
    {
        // Rows are known by position from here on, and every method reads them again. A cache fills any column that
        // is not named now in a pass of its own, in which the source may give its rows in another order.
        IDataView source = new MLContext().Data.Cache(
            data,
            [
                .. from column in data.Schema
                   where !column.IsHidden && column.Type is PrimitiveDataViewType or VectorDataViewType
                   select column.Name,
            ]);
        NumberField label = NumberField.Label(source.Schema, options.LabelColumnName) with
        {
            IsValid = value => value is >= 0 and <= 1,
            Cure = "Labels must lie in [0,1]: rescale them (divide a percentage by 100), or filter such rows out.",
        };
        string? dates = (options.Protocol.InTime ?? options.ValidationProtocol.InTime)?.ColumnName;
        using var cursor = new CellCursor(
            source,
            options.UserColumnName,
            options.ItemColumnName,
            dates is null ? null : new TimeColumn(source.Schema, dates),
            label,
            Evaluator.Trials(source.Schema, options));
        var rows = new List<Row>();
        while (MoveNext(cursor))
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            int position = checked((int)cursor.Position);
            rows.Add(new(position, cursor.Users.Index(), cursor.Items.Index(), cursor[0], cursor[1], cursor.Time));
        }

        return rows.Count > 0
            ? new LabelledCells(source, [.. rows]) { SkippedRowCount = cursor.SkippedRowCount }
            : throw new ArgumentException(
                $"The data has no cell. Pass rows with values in '{options.UserColumnName}', " +
                $"'{options.ItemColumnName}' and '{options.LabelColumnName}'.");
    }

    public Fold[] Split(SplitProtocol protocol, int seed)
    {
        if (protocol.InTime is { } splitter)
        {
            (Periods periods, long[] tested) = splitter.Split(Array.ConvertAll(_rows, row => row.Time));
            return Array.ConvertAll(tested, period => new Fold(
                new(_source, Array.FindAll(_rows, row => periods.NumberOf(row.Time) < period)),
                new(_source, Array.FindAll(_rows, row => periods.NumberOf(row.Time) == period)))
            { Periods = periods });
        }

        var pairs = new PairIndex();
        int[] pairOfRow = Array.ConvertAll(_rows, row => pairs.Add(row.User, row.Item));
        return Array.ConvertAll(protocol.Split(pairs, seed), isTest =>
        {
            Row[] test = [.. _rows.Where((_, row) => isTest(pairOfRow[row]))];
            Row[] training = [.. _rows.Where((_, row) => !isTest(pairOfRow[row]))];
            return test.Length > 0 && training.Length > 0
                ? new Fold(new LabelledCells(_source, training), new LabelledCells(_source, test))
                : throw new ArgumentException(
                    $"There are too few cells for {protocol}: {protocol.Requirement}. Add cells, or use fewer folds.");
        });
    }

    /// <summary>A model's answer for each row, in order.</summary>
    public IEnumerable<Answer> Ask(ITransformer model, string scoreColumnName)
    {
        IDataView scored = model.Transform(Data);
        var answers = new ScoreColumns(scored.Schema, scoreColumnName, needsBounds: false);
        using DataViewRowCursor cursor = scored.GetRowCursor(answers.All);
        Func<Answer> readAnswer = answers.GetReader(cursor);
        for (int row = 0; row < _rows.Length; row++)
        {
            yield return cursor.MoveNext() ? readAnswer() : throw Unaligned();
        }

        if (cursor.MoveNext())
        {
            throw Unaligned();
        }
    }

    /// <summary>Measures an answer for each row: all of them, or those whose rows pass a test.</summary>
    public UnitMfMetrics Measure(
        IEnumerable<Answer> answers,
        UnitMfMetricOptions options,
        double nanScoreReplacement,
        Predicate<Row>? counts = null)
    {
        var accumulator = new MetricAccumulator(options, nanScoreReplacement);
        foreach ((Answer answer, Row row) in answers.Zip(_rows).Where(each => counts?.Invoke(each.Second) ?? true))
        {
            accumulator.Add(options.RankPer == RankingGroup.Item ? row.Item : row.User, row.Value, answer, row.Trials);
        }

        return accumulator.ToMetrics();
    }

    // The cache fills on another thread, and hides what went wrong there behind a message about waiting.
    private static bool MoveNext(CellCursor cursor)
    {
        try
        {
            return cursor.MoveNext();
        }
        catch (InvalidOperationException error) when (error.InnerException is { } cause)
        {
            ExceptionDispatchInfo.Throw(cause);
            throw;
        }
    }

    // A cache numbers its row ids by position. The cursor's own position would not do: trainers may shuffle.
    private static Func<bool> CreateTest(DataViewRow row, BitArray isMember)
    {
        ValueGetter<DataViewRowId> getId = row.GetIdGetter();
        return () =>
        {
            DataViewRowId id = default;
            getId(ref id);
            return (int)id.Low < isMember.Length && isMember[(int)id.Low];
        };
    }

    private static InvalidOperationException Unaligned() => new(
        "The model dropped or added rows, so it cannot be measured on the same cells as the others. " +
        "Make it score every row, with NaN where it has no answer.");

    internal readonly record struct Row(int Position, int User, int Item, double Value, double Trials, DateTime Time);
}
