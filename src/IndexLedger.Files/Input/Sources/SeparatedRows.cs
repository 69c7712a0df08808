using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace IndexLedger.Files.Input;

internal sealed partial class SeparatedRows(DecodingReader text, char separator) : Rows
{
    private const string Separators = ",;\t| ";

    private readonly SepReader reader = Guarded(
        () =>
            Sep.New(separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        Unescape = true,
                        Trim = SepTrim.Outer,
                    }
                )
                .From(text),
        text
    );

    private int width,
        line,
        nextLine = 1;

    public override int Line => line;

    public override int Width => width;

    public override char? Separator => separator;

    public override string Format =>
        $"{text.EncodingName} text separated by "
        + separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"'{separator}'",
        };

    public override bool SpansLines => nextLine - line > 1;

    public override ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => (uint)column < (uint)width ? Trim(reader.Current[column].Span) : [];
    }

    /// <summary>One for each usual separator, or for the one that a <c>sep=</c> line names.</summary>
    public static IEnumerable<Func<Rows>> Readings(Func<Stream> open, ReadOptions options)
    {
        byte[] bytes = Unpacking.Start(open, 512);
        var marked = TextFiles.Marked(bytes);
        string start = Encoding
            .GetEncoding((marked ?? Encoding.UTF8).CodePage)
            .GetString(bytes)
            .TrimStart('\uFEFF')
            .TrimStart();
        if (
            start.Contains('\0')
            || start.StartsWith("%PDF", StringComparison.Ordinal)
            || start.StartsWith("PAR1", StringComparison.Ordinal)
        )
        {
            throw new TableException("it is neither text, a workbook, gzip nor zip. Save it as CSV or xlsx.");
        }

        if (Markup().IsMatch(start))
        {
            throw new TableException(
                $"it holds {(start[0] == '<' ? "HTML or XML" : "JSON")}, not a table: {Cells.Quote(Spaces().Replace(start, " "))}. Did the download fail, and save an error message?"
            );
        }

        string separators = SepLine().Match(start) is { Success: true } named ? named.Groups[1].Value : Separators;
        return separators.Select(separator =>
            (Func<Rows>)(() => new SeparatedRows(new(open(), marked ?? options.Encoding), separator))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Next()
    {
        try
        {
            width = 0;
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            throw RowTooLong(nextLine);
        }
        var row = reader.Current;
        // Sep gives the first row the number of the second as its start.
        (width, line, nextLine) = (row.ColCount, nextLine, row.LineNumberToExcl);
        return true;
    }

    public override void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    // Sep reads the first row as it opens.
    private static SepReader Guarded(Func<SepReader> open, TextReader text)
    {
        try
        {
            return open();
        }
        catch (Exception error)
        {
            text.Dispose();
            if (error is NotSupportedException)
                throw RowTooLong(1);
            throw;
        }
    }

    private static TableException RowTooLong(int line) =>
        new("the row is longer than the limit of 16 million characters. Is a quote not closed?", line);

    [GeneratedRegex("""^"?sep=([,;\t|:~^ ])["\t,;]*[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex SepLine();

    [GeneratedRegex("""^(\{|\[\s*[\[{]|<[!?]|<(html|head|body|table|error)\b)""", RegexOptions.IgnoreCase)]
    private static partial Regex Markup();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
