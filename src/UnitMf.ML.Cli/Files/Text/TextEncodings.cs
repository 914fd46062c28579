using System.Text;

namespace UnitMf.ML.Cli.Files;

/// <summary>Finds how a text file's bytes stand for letters.</summary>
internal static class TextEncodings
{
    /// <summary>Stands for bytes that do not decode, so that a message can name their line and column.</summary>
    public const char Undecodable = '\uFFFF';

    public const string UndecodableCure = "has bytes that are not valid in the encoding used. Save the file as " +
        "UTF-8, or give --encoding, such as windows-1252, windows-1251 or gbk.";

    // Western words have an accent here and there; Cyrillic, Greek and Asian code pages give runs of such bytes.
    private const int ForeignRun = 4;

    /// <summary>A byte-order mark decides, then <paramref name="name"/>, then the bytes themselves.</summary>
    public static Encoding Detect(InputFile file, string? name)
    {
        RegisterCodePages();
        Span<byte> start = stackalloc byte[4];
        using (Stream content = file.OpenContent())
        {
            start = start[..content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }

        return Named(start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => "utf-8",
            [0xFF, 0xFE, 0, 0] => "utf-32",
            [0, 0, 0xFE, 0xFF] => "utf-32BE",
            [0xFF, 0xFE, ..] => "utf-16",
            [0xFE, 0xFF, ..] => "utf-16BE",
            _ when name is not null => name,
            [not 0, 0, not 0, 0] => "utf-16",
            [0, not 0, 0, not 0] => "utf-16BE",
            _ => IsWestern(file) ? "windows-1252" : "utf-8",
        });
    }

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static string Describe(Encoding encoding) =>
        encoding.WebName.ToUpperInvariant().Replace("WINDOWS", "Windows", StringComparison.Ordinal);

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(
                name, EncoderFallback.ExceptionFallback, new DecoderReplacementFallback($"{Undecodable}"));
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new UserException(
                $"--encoding {name} is not known. Use a name such as utf-8, windows-1250 or shift_jis.", unknown);
        }
    }

    /// <summary>Whether the file has letters beyond ASCII, none of them UTF-8, and none in a long run.</summary>
    private static bool IsWestern(InputFile file)
    {
        using var reader = new StreamReader(file.OpenContent(), Named("utf-8"), false, bufferSize: 1 << 16);
        char[] buffer = new char[1 << 16];
        bool found = false;
        int run = 0;
        for (int count; (count = reader.Read(buffer)) > 0;)
        {
            ReadOnlySpan<char> text = buffer.AsSpan(0, count);
            if (Ascii.IsValid(text))
            {
                run = 0;
                continue;
            }

            foreach (char c in text)
            {
                run = c == Undecodable ? run + 1 : 0;
                found |= run > 0;
                if (run == ForeignRun || (run == 0 && !char.IsAscii(c)))
                {
                    return false;
                }
            }
        }

        return found;
    }
}
