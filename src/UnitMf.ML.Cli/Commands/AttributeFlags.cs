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
        if (Paths(call).Append(input.Path(call)).Count(path => path == "-") > 1)
        {
            throw new UserException("Only one file can come from standard input. Name the others.");
        }

        return (Load(call, _users, data, layout), Load(call, _items, data, layout));
    }

    private IDataView? Load(Invocation call, Side side, Dataset data, Layout layout)
    {
        if (call.Get(side.File) is not { } path)
        {
            return call.Get(side.Sheet) is null
                ? null
                : throw new UserException($"{side.Sheet.Name} needs a workbook. Name it with {side.File.Name}.");
        }

        var hints = new FormatHints(Sheet: call.Get(side.Sheet)) { SheetFlag = side.Sheet.Name };
        using InputFile file = InputFlags.Open(call, path);
        var table = AttributeFile.Open(file, hints, input.Bind(call, model: null));
        bool isUser = side.Role == Role.User;
        IdColumn column = isUser
            ? new(data.View.Schema, nameof(Cell.User), ColumnRole.User)
            : new(data.View.Schema, nameof(Cell.Item), ColumnRole.Item);
        string? nameInCells = (isUser ? layout.User : layout.Item) is int index ? layout.Header.Names[index] : null;
        HashSet<string> ids = [.. data.Cells.Select(cell => isUser ? cell.User : cell.Item)];
        (IDataView view, string account) = table.ToView(side.Role, column.Column.Name, nameInCells, ids);
        try
        {
            var match = AttributeMatch.Of(
                view, data.View.Schema, column, IdMap.From(ids), warning => call.Terminal.Tell($"Warning: {warning}"));
            call.Terminal.Tell($"{account} {match.Describe(column.Role)}");
            return view;
        }
        catch (ArgumentException refusal)
        {
            throw new UserException($"{account} {refusal.Message}", refusal);
        }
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
    }
}
