using System.CommandLine;
using Microsoft.ML;
using Microsoft.ML.Data;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;
using UnitMf.ML.Models;

namespace UnitMf.ML.Cli.Commands;

/// <summary>The files of the users' and the items' attributes, and the flags that name them.</summary>
internal sealed class AttributeFlags(InputFlags input)
{
    private readonly Side _users = new(Role.User), _items = new(Role.Item);

    public IEnumerable<Option> Options => [_users.File, _items.File, _users.Sheet, _items.Sheet];

    /// <summary>The files that were given.</summary>
    public string[] Paths(Invocation call) =>
        [.. new[] { call.Get(_users.File), call.Get(_items.File) }.OfType<string>()];

    /// <summary>Tells which of the attributes that were loaded mattered to a model.</summary>
    public void TellImportances(Invocation call, UnitMfModelParameters model)
    {
        Tell(_users, model.UserAttributeImportances);
        Tell(_items, model.ItemAttributeImportances);

        void Tell(Side side, IReadOnlyList<AttributeImportance> importances)
        {
            if (side.Match is { } match && importances.Count > 0)
            {
                call.Terminal.Tell(match.Describe(importances, side.Role.Word()));
            }
        }
    }

    /// <summary>Reads the files, checks them against the cells, and tells the user how.</summary>
    public (IDataView? Users, IDataView? Items) Load(Invocation call, Dataset data, Layout layout)
    {
        InputFlags.RequireOnePipe([.. input.Paths(call), .. Paths(call)]);
        return (Load(call, _users, data, layout), Load(call, _items, data, layout));
    }

    /// <summary>Reads the files as tables for a model that was trained with such attributes.</summary>
    public (IDataView? Users, IDataView? Items) LoadFor(Invocation call, ModelFile zip, Dataset? data)
    {
        return (Load(_users, zip.Model.Users), Load(_items, zip.Model.Items));

        IDataView? Load(Side side, IEnumerable<string> known)
        {
            if (Open(call, side) is not { } table)
            {
                return null;
            }

            var trained = new TrainedAttributes(zip.Model, ofUsers: side.Role == Role.User);
            if (trained.Kinds is not { Count: > 0 } kinds)
            {
                throw new UserException(
                    $"The model was trained without {side.Role.Word()} attributes. " +
                    $"Train it again with them, or leave out {side.File.Name}.");
            }

            HashSet<string> ids = [.. known, .. side.IdsIn(data)];
            (IDataView view, string account) = table.ToView(
                side.Role,
                side.Role == Role.User ? nameof(Cell.User) : nameof(Cell.Item),
                zip.IdColumns.GetValueOrDefault(side.Role),
                ids,
                kinds);
            call.Terminal.Tell(account);
            WarnOfTwins(call, side, view, ids);
            Array.ForEach([.. UserException.Relay(() => trained.FindNovelties(view))], call.Terminal.Warn);
            return view;
        }
    }

    /// <summary>An id that is spelt in another way than in the cells would join the model as one more.</summary>
    private static void WarnOfTwins(Invocation call, Side side, IDataView table, HashSet<string> others)
    {
        string[] unmatched = [.. table.GetColumn<string>(table.Schema[0]).Except(others).Where(id => id is not "")];
        foreach (string warning in IdTwins.Find(unmatched, others, side.Role))
        {
            call.Terminal.Warn(warning);
        }
    }

    private AttributeFile? Open(Invocation call, Side side)
    {
        if (call.Get(side.File) is not { } path)
        {
            return call.Get(side.Sheet) is null
                ? null
                : throw new UserException($"{side.Sheet.Name} needs a workbook. Name it with {side.File.Name}.");
        }

        var hints = new FormatHints(Sheet: call.Get(side.Sheet)) { SheetFlag = side.Sheet.Name };
        using InputFile file = InputFlags.Open(call, path);
        return AttributeFile.Open(file, hints, input.Bind(call, model: null));
    }

    private IDataView? Load(Invocation call, Side side, Dataset data, Layout layout)
    {
        if (Open(call, side) is not { } table)
        {
            return null;
        }

        bool isUser = side.Role == Role.User;
        IdColumn column = isUser
            ? new(data.Schema, nameof(Cell.User), ColumnRole.User)
            : new(data.Schema, nameof(Cell.Item), ColumnRole.Item);
        string? nameInCells = layout.Names.GetValueOrDefault(side.Role);
        HashSet<string> ids = [.. side.IdsIn(data)];
        (IDataView view, string account) = table.ToView(side.Role, column.Column.Name, nameInCells, ids, trained: null);
        WarnOfTwins(call, side, view, ids);
        side.Match = UserException.Relay(
            () => AttributeMatch.Of(view, data.Schema, column, IdMap.From(ids), call.Terminal.Warn), account);
        call.Terminal.Tell($"{account} {side.Match.Describe(column.Role)}");
        return view;
    }

    private sealed class Side(Role role)
    {
        public Role Role => role;

        /// <summary>The table that was loaded for training, if any.</summary>
        public AttributeMatch? Match { get; set; }

        public Option<string> File { get; } = Flags.Text(
            $"{role.Flag()}-attributes",
            "FILE",
            $"A table with a line for each {role.Word()}: its id, and what is known of it.");

        public Option<string> Sheet { get; } =
            Flags.Text($"{role.Flag()}-attributes-sheet", "NAME", "The sheet of that workbook.");

        public IEnumerable<string> IdsIn(Dataset? data) =>
            (role == Role.User ? data?.List.Users : data?.List.Items)?.AsEnumerable() ?? [];
    }
}
