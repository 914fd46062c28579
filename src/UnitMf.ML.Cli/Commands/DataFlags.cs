using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;

namespace UnitMf.ML.Cli.Commands;

/// <summary>Files of known cells, with the flags that read and filter them.</summary>
internal sealed class DataFlags
{
    private readonly Option<int?> _minTrials = Least("--min-trials", "cells with fewer trials");
    private readonly Option<int?> _minUserCells = Least("--min-user-cells", "users with fewer cells");
    private readonly Option<int?> _minItemCells = Least("--min-item-cells", "items with fewer cells");

    public InputFlags Input { get; } = new(pairsOnly: false);

    public IEnumerable<Option> Options => [.. Input.Options, _minTrials, _minUserCells, _minItemCells];

    /// <summary>Reads and filters the files as one, and tells the user how.</summary>
    /// <param name="call">The command's run.</param>
    /// <param name="model">The model that they are for, if there is one yet.</param>
    /// <param name="whyNoDates">Why the command can make no use of dates, if it cannot.</param>
    public LoadedFile Load(Invocation call, ModelFile? model = null, string? whyNoDates = null)
    {
        ReadOptions options = Input.Bind(call, model);
        options = options with { WhyNoDates = whyNoDates ?? options.WhyNoDates };
        InputFlags.RequireOnePipe(Input.Paths(call));
        List<InputFile> files = [];
        try
        {
            Array.ForEach(Input.Paths(call), path => files.Add(InputFlags.Open(call, path)));
            return Filter(call, Read(call, files, options, model));
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private static LoadedFile Read(Invocation call, List<InputFile> files, ReadOptions options, ModelFile? model)
    {
        var maxima = new UsageMaxima(user => model?.Memory.MaximumOf(user));
        List<CellSource> sources = [];
        string names = string.Join(", ", files.Select(file => Path.GetFileName(file.Name)));
        Dataset data = call.Terminal.Track($"Reading {names}", progress =>
        {
            foreach (InputFile file in files)
            {
                sources.Add(new(file, options));
                ReadOptions asFirst = TrainingDefaults.Of(sources[0].Reader.Layout, sources[0].Reader.Options);
                options = options with { Trained = options.Trained ?? asFirst };
            }

            (Role measure, bool hasTrials) = CellSource.CommonMeasure(sources);
            IEnumerable<Observation> all = sources.SelectMany(source => source.Read(measure, share => progress(share)));
            return Dataset.From(measure, hasTrials, hasDates: sources.All(source => source.HasDates), all, maxima);
        });

        string cells = Words.Count(data.List.Count, "cell");
        string[] accounts = sources is [var only] ? [only.Reader.Describe(cells)] :
        [
            .. sources.Select(source => source.Reader.Describe(Words.Count(source.Reader.Count, "value"))),
            $"Together they have {cells}.",
        ];
        Array.ForEach(accounts, call.Terminal.Tell);
        string[] warnings =
        [
            .. sources.SelectMany(source => source.Reader.Doubts()),
            .. from source in sources
               where !source.HasDates && sources.Any(other => other.HasDates)
               select $"{source.Name} has no column of dates, so those of the other files play no part.",
            .. sources[0].Reader.Layout.Measure == Role.Count ? OfUsage(maxima, model) : [],
            .. IdWarnings.Find(data.List.Users, model?.Model.Users ?? [], Role.User),
            .. IdWarnings.Find(data.List.Items, model?.Model.Items ?? [], Role.Item),
        ];
        Array.ForEach(warnings, call.Terminal.Warn);
        return new(data, sources, maxima, string.Join(' ', accounts));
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

    private LoadedFile Filter(Invocation call, LoadedFile loaded)
    {
        Dataset data = loaded.Data;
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
            ? loaded with { Data = Dataset.From(data.Context, kept.Data), Account = $"{loaded.Account} {kept}" }
            : throw new UserException($"The filters leave no cells of {loaded.Names}. Lower the --min flags.");
    }
}
