using System.Text;
using Spectre.Console;

namespace UnitMf.ML.Cli.Output;

/// <summary>The standard streams: results go to <see cref="Output"/>, messages to <see cref="Error"/>.</summary>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error)
{
    private readonly HashSet<string> _warnings = [];

    /// <summary>Whether a person watches the results, as opposed to a pipe or a file.</summary>
    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    /// <summary>The process's own streams. Pipes and files get UTF-8, whatever the locale.</summary>
    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (!Console.IsOutputRedirected || !Console.IsErrorRedirected)
        {
            Console.OutputEncoding = utf8;
        }

        TextWriter Redirected(Stream stream) => new StreamWriter(stream, utf8, 1 << 16) { AutoFlush = true };
        return new Terminal(
            Console.OpenStandardInput(),
            Console.IsOutputRedirected ? Redirected(Console.OpenStandardOutput()) : Console.Out,
            Console.IsErrorRedirected ? Redirected(Console.OpenStandardError()) : Console.Error)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = !Console.IsErrorRedirected,
        };
    }

    /// <summary>Writes a message as one line on standard error.</summary>
    public void Tell(string message) => Error.WriteLine(Words.Printable(message.ReplaceLineEndings(" ")));

    /// <summary>Tells what a model cannot know. Ids with few cells are normal, and so no warning.</summary>
    public void Caution(UnitMfModelParameters model)
    {
        foreach ((CautionKind kind, string message) in model.Cautions)
        {
            if (kind == CautionKind.FewCells)
            {
                Tell(message);
            }
            else
            {
                Warn(message);
            }
        }
    }

    /// <summary>Tells a warning, unless it has been told already.</summary>
    public void Warn(string warning)
    {
        if (_warnings.Add(warning))
        {
            Tell($"Warning: {warning}");
        }
    }

    /// <summary>Writes a result as one line on standard output.</summary>
    public void Print(string line = "") => Output.WriteLine(Words.Printable(line));

    public void Print(TextGrid grid)
    {
        // Text, unlike a bare string, is never parsed as markup: an id such as [red] stays as it is.
        static Text Cell(string text, Style style) => new(Words.Printable(text), style);

        var table = new Table { Border = OutputIsScreen ? TableBorder.Rounded : TableBorder.Markdown };
        table.AddColumns([.. grid.Headings.Select((heading, column) => new TableColumn(Cell(heading, Bold))
        {
            Alignment = column < grid.TextColumns ? Justify.Left : Justify.Right,
        })]);
        foreach (var (index, row) in grid.Rows.Index())
        {
            table.AddRow(row.Select(text => Cell(text, index == grid.BestRow ? Bold : Style.Plain)));
        }

        if (OutputIsScreen)
        {
            Open(Output, isScreen: true).Write(table);
            return;
        }

        using var text = new StringWriter();
        Open(text, isScreen: false).Write(table);
        Output.WriteLine(text.ToString().Trim());
    }

    /// <summary>Runs <paramref name="work"/>, under a progress bar if standard error is a screen.</summary>
    public T Track<T>(string label, Func<ProgressSink, T> work) => Track(label, (sink, _) => work(sink));

    /// <summary>As above, for work that has messages to tell meanwhile. They appear above the bar.</summary>
    public T Track<T>(string label, Func<ProgressSink, Action<string>, T> work)
    {
        IAnsiConsole? screen = ErrorIsScreen ? Open(Error, isScreen: true) : null;
        if (screen is not { Profile.Capabilities.Ansi: true })
        {
            return work((_, _) => { }, Tell);
        }

        return screen.Progress().AutoClear(true)
            .Columns(new SpinnerColumn(), new ProgressBarColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn())
            .Start(context =>
            {
                ProgressTask task = context.AddTask(Markup.Escape(Words.Printable(label)), maxValue: 1);
                return work(Show, message => screen.WriteLine(Words.Printable(message)));

                void Show(double? share, string step)
                {
                    // At 1 the bar would stop its clock, though the work may go on.
                    task.Value = Math.Min(share ?? 0, 0.99);
                    task.IsIndeterminate = share is null;
                    task.Description = Markup.Escape(Words.Printable($"{label} {step}"));
                }
            });
    }

    private static Style Bold => new(decoration: Decoration.Bold);

    private static IAnsiConsole Open(TextWriter writer, bool isScreen)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,

            // These would turn colour on in the pipes of a build server.
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isScreen)
        {
            console.Profile.Width = short.MaxValue;
        }

        return console;
    }
}

/// <summary>Hears what share of some work is done, or null if nobody knows, and what the current step is.</summary>
internal delegate void ProgressSink(double? share, string step = "");

/// <summary>Hears progress at once. <see cref="Progress{T}"/> would pass it on later, and out of order.</summary>
internal sealed class Listener<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}

/// <summary>A small table of finished text, which the terminal and the report each draw in their own way.</summary>
internal sealed record TextGrid(IReadOnlyList<string> Headings, IReadOnlyList<string[]> Rows)
{
    /// <summary>How many columns, from the left, hold words. The others hold numbers.</summary>
    public int TextColumns { get; init; } = 1;

    /// <summary>The row to stress, if any.</summary>
    public int? BestRow { get; init; }
}
