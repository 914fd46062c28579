using System.CommandLine;
using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Output;
using UnitMf.ML.Persistence;

namespace UnitMf.ML.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly Option<string> _model = Flags.Model();
    private readonly Option<string> _onnx = Flags.Text("--onnx", "FILE", "Write an SMF or EMF model as an ONNX graph.");
    private readonly Option<string> _users = Flags.Text("--users", "FILE", "Write the users' parameters as a table.");
    private readonly Option<string> _items = Flags.Text("--items", "FILE", "Write the items' parameters as a table.");
    private readonly Option<string> _records = Flags.Text("--records", "FILE", "Write the pairs' records as a table.");
    private readonly Option<bool> _json = Flags.Json();
    private readonly ForecastFlags _forecast = new();

    public ExportCommand()
        : base("export", "Write a model as ONNX, or its parameters as tables.")
    {
        AddAll(_model, _onnx, _users, _items, _records, _forecast.At, _json);
    }

    public override string[] Examples =>
    [
        "export --model model.zip --onnx model.onnx",
        "export --model model.zip --users users.csv --items items.csv",
    ];

    public override void Run(Invocation call)
    {
        TableFile? Prepare(Option<string> flag) =>
            call.Get(flag) is { } path ? new(path, [call.Require(_model)]) : null;

        AtomicFile? onnx = call.Get(_onnx) is { } graph ? AtomicFile.Prepare(graph, call.Require(_model)) : null;
        var (users, items, records) = (Prepare(_users), Prepare(_items), Prepare(_records));
        string[] names =
            [.. new[] { onnx, users?.File, items?.File, records?.File }.OfType<AtomicFile>().Select(file => file.Name)];
        if (names.Length == 0 || names.DistinctBy(Path.GetFullPath).Count() < names.Length)
        {
            throw new UserException(
                "Name what to write with --onnx, --users, --items or --records, each with its own file.");
        }

        string zip = call.Require(_model);
        UnitMfModelParameters model =
            _forecast.Apply(call, onnx is null ? ModelFile.LoadParameters(zip) : ModelFile.Load(zip).Model);
        bool drifts = model.Drift is not null;
        DataOperationsCatalog catalog = new MLContext().Data;
        onnx?.Write(stream => WriteOnnx(model, stream), call.Cancellation);
        users?.Write(ListSide("User", catalog.LoadUnitMfUsers(model)), call.Cancellation);
        items?.Write(ListSide("Item", catalog.LoadUnitMfItems(model)), call.Cancellation);
        records?.Write(ListRecords(catalog.LoadUnitMfRecords(model), drifts), call.Cancellation);
        if (call.Get(_json))
        {
            Json.Write(call.Terminal.Output, new
            {
                Onnx = onnx?.Name,
                Users = users?.File.Name,
                Items = items?.File.Name,
                Records = records?.File.Name,
                model.OverallRate,
                model.ForecastDate,
                model.Drift,
            });
        }
        else
        {
            call.Terminal.Print($"Saved {string.Join(", ", names)}{Words.Forecasts(model)}.");
        }
    }

    private static void WriteOnnx(UnitMfModelParameters model, Stream stream)
    {
        try
        {
            model.SaveAsOnnx(stream);
        }
        catch (NotSupportedException refusal)
        {
            throw new UserException(refusal.Message, refusal);
        }
    }

    private static Listing ListSide(string idColumn, IDataView side)
    {
        var columns = SchemaDefinition.Create(typeof(Parameters));
        columns[nameof(Parameters.Id)].ColumnName = idColumn;
        int rank = ((VectorDataViewType)side.Schema[nameof(Parameters.Factors)].Type).Size;
        IEnumerable<string> factors = Enumerable.Range(0, rank).Select(k => $"factor_{k}");
        bool drifts = side.Schema.GetColumnOrNull(nameof(Parameters.Shift)) is not null;
        return new(
            [idColumn.ToLowerInvariant(), "cells", "mean_score", "bias", .. factors, .. If(drifts, "shift")],
            new MLContext().Data
                .CreateEnumerable<Parameters>(side, reuseRowObject: true, ignoreMissingColumns: true, columns)
                .Select(row => (object[])
                    [row.Id, row.CellCount, row.FallbackScore, row.Bias, .. row.Factors, .. If(drifts, row.Shift)]));
    }

    /// <summary>A record alone does not give the score of a pair that drifts, so such a list has that too.</summary>
    private static Listing ListRecords(IDataView records, bool drifts) => new(
        ["user", "item", "successes", "trials", .. If(drifts, "score")],
        new MLContext().Data.CreateEnumerable<Tally>(records, reuseRowObject: true)
            .Select(row => (object[])[row.User, row.Item, row.Successes, row.Trials, .. If(drifts, row.Score)]));

    private static T[] If<T>(bool isWanted, T field) => isWanted ? [field] : [];

    private sealed class Tally
    {
        public string User { get; set; } = "";

        public string Item { get; set; } = "";

        public float Successes { get; set; }

        public float Trials { get; set; }

        public float Score { get; set; }
    }

    private sealed class Parameters
    {
        public string Id { get; set; } = "";

        public int CellCount { get; set; }

        public float FallbackScore { get; set; }

        public float Bias { get; set; }

        public float Shift { get; set; }

        public float[] Factors { get; set; } = [];
    }
}
