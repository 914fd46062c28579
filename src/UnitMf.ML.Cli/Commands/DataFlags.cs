using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;

namespace UnitMf.ML.Cli.Commands;

/// <summary>A file of known cells, with the flags that read and filter it.</summary>
internal sealed class DataFlags
{
    private readonly Option<int?> _minTrials = Least("--min-trials", "cells with fewer trials");
    private readonly Option<int?> _minUserCells = Least("--min-user-cells", "users with fewer cells");
    private readonly Option<int?> _minItemCells = Least("--min-item-cells", "items with fewer cells");

    public InputFlags Input { get; } = new(pairsOnly: false);

    public IEnumerable<Option> Options => [.. Input.Options, _minTrials, _minUserCells, _minItemCells];

    /// <summary>Reads and filters the file, and tells the user how.</summary>
    public LoadedFile Load(Invocation call, ModelFile? model = null)
    {
        ReadOptions options = Input.Bind(call, model);
        using InputFile file = Input.Open(call);
        var maxima = new UsageMaxima(user => model?.Memory.MaximumOf(user));
        var (reader, data) = call.Terminal.Track($"Reading {Path.GetFileName(file.Name)}", progress =>
        {
            var opened = new ObservationReader(file, options);
            return (opened, Dataset.From(opened.Layout, opened.Read(() => progress(file.Progress)), maxima));
        });
        string account = reader.Describe(Words.Count(data.List.Count, "cell"));
        call.Terminal.Tell(account);
        string[] warnings =
        [
            .. reader.Doubts(),
            .. reader.Layout.Measure == Role.Count ? OfUsage(maxima, model) : [],
            .. IdWarnings.Find(data.List.Users, "users"),
            .. IdWarnings.Find(data.List.Items, "items"),
        ];
        foreach (string warning in warnings)
        {
            call.Terminal.Tell($"Warning: {warning}");
        }

        var loaded = new LoadedFile(data, reader, maxima, account);
        if ((call.Get(_minTrials) ?? call.Get(_minUserCells) ?? call.Get(_minItemCells)) is null)
        {
            return loaded;
        }

        CellFilterResult kept = data.Context.Data.FilterCells(
            data.View,
            call.Get(_minTrials) ?? 1,
            call.Get(_minUserCells) ?? 1,
            call.Get(_minItemCells) ?? 1,
            trialsColumnName: data.TrialsColumn);
        call.Terminal.Tell(kept.ToString());
        return kept.CellCount > 0
            ? loaded with { Data = Dataset.From(data.Context, kept.Data), Account = $"{account} {kept}" }
            : throw new UserException($"The filters leave no cells of {file.Name}. Lower the --min flags.");
    }

    private static IEnumerable<string> OfUsage(UsageMaxima maxima, ModelFile? model)
    {
        if (maxima.ExceededCount > 0)
        {
            yield return $"{Words.Count(maxima.ExceededCount, "count")} above the user's highest in training " +
                "became a share of 1.";
        }

        if (model is { Memory.HasMaxima: false })
        {
            yield return "the model does not know its users' highest counts, so shares are of those in this file.";
        }
    }

    private static Option<int?> Least(string name, string what) => Flags.Whole(name, 1, int.MaxValue, $"Drop {what}.");
}

/// <summary>A file's cells, and how they were read.</summary>
/// <param name="Data">The cells.</param>
/// <param name="Reader">What read them.</param>
/// <param name="Maxima">What its usage counts are shares of, if it has those.</param>
/// <param name="Account">What the user was told.</param>
internal sealed record LoadedFile(Dataset Data, ObservationReader Reader, UsageMaxima Maxima, string Account)
{
    public Layout Layout => Reader.Layout;

    /// <summary>Makes a model remember this file, or adds its newcomers to the memory of an earlier one.</summary>
    public UnitMfModelParameters RememberedBy(UnitMfModelParameters model, Memory? earlier = null) => Memory.Attach(
        model,
        earlier?.Options ?? TrainingDefaults.Of(Layout, Reader.Options),
        user => earlier?.MaximumOf(user) ?? Maxima.Of(user),
        item => earlier?.PointsOf(item) ?? Reader.PointsByItem.GetValueOrDefault(item));
}
