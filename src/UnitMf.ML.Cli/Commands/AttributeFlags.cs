using System.CommandLine;
using Microsoft.ML;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;
using UnitMf.ML.Data;
using UnitMf.ML.Models;
using UnitMf.ML.Trainers;

namespace UnitMf.ML.Cli.Commands;

/// <summary>The files of the users' and the items' attributes, and the flags that name them.</summary>
internal sealed class AttributeFlags(InputFlags input)
{
    private readonly Side _users = new(Role.User), _items = new(Role.Item);

    public IEnumerable<Option> Options => [_users.File, _items.File, _users.Sheet, _items.Sheet];

    /// <summary>The files that were given.</summary>
    public string[] Paths(Invocation call) =>
        [.. new[] { call.Get(_users.File), call.Get(_items.File) }.OfType<string>()];

    /// <summary>Tells which attributes mattered to a model.</summary>
    public static void TellImportances(Invocation call, UnitMfModelParameters model)
    {
        Tell(model.UserAttributeImportances, "user");
        Tell(model.ItemAttributeImportances, "item");

        void Tell(IReadOnlyList<AttributeImportance> importances, string role)
        {
            if (importances.Count > 0)
            {
                call.Terminal.Tell(SideAttributes.Describe(importances, role));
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
        return (
            Load(_users, zip.Model.Users, isDescribed: zip.Model.UserAttributeImportances.Count > 0),
            Load(_items, zip.Model.Items, isDescribed: zip.Model.ItemAttributeImportances.Count > 0));

        IDataView? Load(Side side, IEnumerable<string> known, bool isDescribed)
        {
            if (Open(call, side) is not { } table)
            {
                return null;
            }

            if (!isDescribed)
            {
                throw new UserException(
                    $"The model was trained without {side.Role.Word()} attributes. " +
                    $"Train it again with them, or leave out {side.File.Name}.");
            }

            (IDataView view, string account) = table.ToView(
                side.Role,
                side.Role == Role.User ? nameof(Cell.User) : nameof(Cell.Item),
                zip.IdColumns.GetValueOrDefault(side.Role),
                [.. known, .. side.IdsIn(data)]);
            call.Terminal.Tell(account);
            return view;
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
        (IDataView view, string account) = table.ToView(side.Role, column.Column.Name, nameInCells, ids);
        AttributeMatch match = UserException.Relay(
            () => AttributeMatch.Of(
                view, data.Schema, column, IdMap.From(ids), call.Terminal.Warn),
            account);
        call.Terminal.Tell($"{account} {match.Describe(column.Role)}");
        return view;
    }

    private sealed class Side(Role role)
    {
        public Role Role => role;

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
