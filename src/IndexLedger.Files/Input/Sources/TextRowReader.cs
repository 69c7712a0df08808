using System.Runtime.CompilerServices;
using IndexLedger.Files.Decoding;
using nietras.SeparatedValues;

namespace IndexLedger.Files.Input;

/// <summary>The rows of text whose cells are separated by one character, as in CSV.</summary>
internal sealed class TextRowReader(DecodingReader text, char separator) : RowReader
{
    private readonly SepReader reader = Open(text, separator);
    private int width;
    private int line;
    private int nextLine = 1;

    public override int Line => line;

    public override int Width => width;

    public override char? Separator => separator;

    public override bool SpansLines => nextLine - line > 1;

    public override ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get => column >= 0 && column < width ? Trim(reader.Current[column].Span) : [];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        width = 0;
        try
        {
            if (!reader.MoveNext())
                return false;
        }
        catch (NotSupportedException)
        {
            throw RowTooLong(nextLine);
        }
        var row = reader.Current;
        width = row.ColCount;
        // Sep gives the first row the number of the second as its start.
        line = nextLine;
        nextLine = row.LineNumberToExcl;
        return true;
    }

    public override string DescribeFormat()
    {
        string separators = separator switch
        {
            ',' => "commas",
            ';' => "semicolons",
            '\t' => "tabs",
            ' ' => "spaces",
            _ => $"'{separator}'",
        };
        return $"{text.EncodingName} text separated by {separators}";
    }

    public override void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    /// <summary>Sep reads the first row as it opens, so this can fail as <see cref="MoveNext"/> can.</summary>
    private static SepReader Open(TextReader text, char separator)
    {
        try
        {
            var options = Sep.New(separator).Reader() with
            {
                HasHeader = false,
                DisableColCountCheck = true,
                Unescape = true,
                Trim = SepTrim.Outer,
            };
            return options.From(text);
        }
        catch (Exception error)
        {
            text.Dispose();
            if (error is NotSupportedException)
                throw RowTooLong(line: 1);
            throw;
        }
    }

    private static TableException RowTooLong(int line) =>
        new("the row is longer than the limit of 16 million characters. Is a quote not closed?", line);
}
