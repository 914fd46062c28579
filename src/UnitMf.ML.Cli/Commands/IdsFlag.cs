using System.CommandLine;
using System.Text.RegularExpressions;
using UnitMf.ML.Cli.Files;
using UnitMf.ML.Cli.Learning;
using UnitMf.ML.Cli.Reading;

namespace UnitMf.ML.Cli.Commands;

/// <summary>A flag that takes users or items, as a list or as a file, and may be given more than once.</summary>
internal sealed partial class IdsFlag(string name, string description)
{
    public Option<string[]> Option { get; } = new(name)
    {
        HelpName = "A,B|FILE",
        Description = $"{description}: a list with commas, or a file with one on each line.",
    };

    /// <summary>Reads a list, and tells the user how.</summary>
    public static ListFile Open(Invocation call, string path, ModelFile zip, Role[] roles, params ListColumn[] numbers)
    {
        using InputFile file = InputFlags.Open(call, path);
        var list = new ListFile(file, new(roles, zip.IdColumns, zip.Knows), numbers);
        call.Terminal.Tell(list.Account);
        return list;
    }

    public string[] Texts(Invocation call) => call.Get(Option) ?? [];

    /// <summary>The ids, or null if the flag was not given.</summary>
    public string[]? Read(Invocation call, ModelFile zip, Role role) =>
        Read(call, zip, role, limit: null, check: null)?.Select(each => each.Id).ToArray();

    /// <summary>The same, each with any limit that a file gives it.</summary>
    /// <param name="call">The command's run.</param>
    /// <param name="zip">The model that they are ids of.</param>
    /// <param name="role">Whether they are users or items.</param>
    /// <param name="limit">The column that a limit may be in.</param>
    /// <param name="check">Looks at each file first.</param>
    public (string Id, int? Limit)[]? Read(
        Invocation call, ModelFile zip, Role role, ListColumn? limit, Action<ListFile>? check)
    {
        return Texts(call) is [] ? null : [.. Texts(call).SelectMany(Parse)];

        IEnumerable<(string, int?)> Parse(string text)
        {
            if (zip.Knows(role, text))
            {
                return [(text, null)];
            }

            string[] ids = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (text == "-" || File.Exists(text) || (ids.Length == 1 && FileName().IsMatch(text)))
            {
                ListFile list = Open(call, text, zip, [role], limit is null ? [] : [limit]);
                check?.Invoke(list);
                return list.Rows.Select(row => (list.Id(row), limit is null ? null : list.Whole(row, limit)));
            }

            return ids is []
                ? throw new UserException($"{name} names no id. Give some, or a file.")
                : ids.Select(id => (id, (int?)null));
        }
    }

    /// <summary>A mistyped file must not pass for an unknown id.</summary>
    [GeneratedRegex(@"\.(csv|tsv|txt|xlsx?|gz|zip|jsonl|parquet)$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();
}
