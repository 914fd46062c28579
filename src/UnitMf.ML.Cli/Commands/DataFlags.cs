using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;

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
    /// <returns>The cells, where the file had them, and what the user was told.</returns>
    public (Dataset Data, Layout Layout, string Account) Load(Invocation call, ModelFile? model = null)
    {
        ReadOptions options = Input.Bind(call, model);
        using InputFile file = Input.Open(call);
        var (data, layout, account) = call.Terminal.Track($"Reading {Path.GetFileName(file.Name)}", progress =>
        {
            var reader = new ObservationReader(file, options);
            var cells = Dataset.From(reader.Layout, reader.Read(() => progress(file.Progress)));
            return (cells, reader.Layout, $"{reader.Describe()}; found {Words.Count(cells.Cells.Length, "cell")}.");
        });
        call.Terminal.Tell(account);
        WarnOfTwins(call, data.Cells.Select(cell => cell.User), "users");
        WarnOfTwins(call, data.Cells.Select(cell => cell.Item), "items");
        if ((call.Get(_minTrials) ?? call.Get(_minUserCells) ?? call.Get(_minItemCells)) is null)
        {
            return (data, layout, account);
        }

        CellFilterResult kept = data.Context.Data.FilterCells(
            data.View,
            call.Get(_minTrials) ?? 1,
            call.Get(_minUserCells) ?? 1,
            call.Get(_minItemCells) ?? 1,
            trialsColumnName: data.TrialsColumn);
        call.Terminal.Tell(kept.ToString());
        return kept.CellCount > 0
            ? (Dataset.From(data.Context, kept.Data), layout, $"{account} {kept}")
            : throw new UserException($"The filters leave no cells of {file.Name}. Lower the --min flags.");
    }

    /// <summary>Ids are never merged, but two that differ only in case are most often one id, mistyped.</summary>
    private static void WarnOfTwins(Invocation call, IEnumerable<string> ids, string nouns)
    {
        var spellings = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string id in ids)
        {
            if (!spellings.Add(id) && spellings.TryGetValue(id, out string? first) && first != id)
            {
                call.Terminal.Tell(
                    $"Warning: ids that differ only in letter case, such as {Words.Quote(first)} and " +
                    $"{Words.Quote(id)}, count as different {nouns}.");
                return;
            }
        }
    }

    private static Option<int?> Least(string name, string what) => Flags.Whole(name, 1, int.MaxValue, $"Drop {what}.");
}
