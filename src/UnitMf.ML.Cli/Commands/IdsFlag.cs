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
    public static ListFile Open(Invocation call, string path, ModelFile zip, Role[] roles, params string[] limits)
    {
        using InputFile file = InputFlags.Open(call, path);
        var list = new ListFile(file, roles, limits, zip.IdColumns, zip.Knows);
        call.Terminal.Tell(list.Account);
        return list;
    }

    public string[] Texts(Invocation call) => call.Get(Option) ?? [];

    /// <summary>The ids, or null if the flag was not given.</summary>
    /// <param name="call">The command's run.</param>
    /// <param name="zip">The model that they are ids of.</param>
    /// <param name="role">Whether they are users or items.</param>
    /// <param name="limits">Names for a file's column that gives each id a limit, if it may have one.</param>
    public ListedId[]? Read(Invocation call, ModelFile zip, Role role, params string[] limits)
    {
        return Texts(call) is [] ? null : [.. Texts(call).SelectMany(Parse)];

        IEnumerable<ListedId> Parse(string text)
        {
            if (zip.Knows(role, text))
            {
                return [new(text)];
            }

            string[] ids = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (text == "-" || File.Exists(text) || (ids.Length == 1 && FileName().IsMatch(text)))
            {
                return Open(call, text, zip, [role], limits).Ids();
            }

            return ids is []
                ? throw new UserException($"{name} names no id. Give some, or a file.")
                : ids.Select(id => new ListedId(id));
        }
    }

    /// <summary>A mistyped file must not pass for an unknown id.</summary>
    [GeneratedRegex(@"\.(csv|tsv|txt|xlsx?|gz|zip|jsonl|parquet)$", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();
}
