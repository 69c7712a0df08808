using System.Runtime.CompilerServices;

namespace IndexLedger.Files.Input;

/// <summary>The rows of a table as text, read once from the top.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The line on which the row starts, from 1.</summary>
    public abstract int Line { get; }

    public abstract int Width { get; }

    /// <summary>Null in a workbook.</summary>
    public virtual char? Separator => null;

    /// <summary>The format in words, as far as the rows read so far show it.</summary>
    public abstract string Format { get; }

    /// <summary>Whether the row runs over several lines, as after a quote that was never closed.</summary>
    public virtual bool SpansLines => false;

    /// <summary>Trimmed; empty past the end of the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Whether a workbook holds the cell as a number or a date. Its text then has a decimal point, or is ISO 8601.</summary>
    public virtual bool IsTyped(int column) => false;

    /// <summary>Whether a workbook shows the cell as a percentage, and so holds it as a fraction.</summary>
    public virtual bool IsPercentage(int column) => false;

    public abstract bool Next();

    public abstract void Dispose();

    /// <summary>The width without empty cells at the end.</summary>
    public int FilledWidth()
    {
        int width = Width;
        while (width > 0 && this[width - 1].IsEmpty)
            width--;
        return width;
    }

    public string[] Filled() => [.. Enumerable.Range(0, FilledWidth()).Select(column => this[column].ToString())];

    /// <summary>Of spaces, and of what cannot be seen: zero-width spaces, marks of direction and byte order, and DOS's end of file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [] or [> ' ' and < '\u007F'] or [> ' ' and < '\u007F', .., > ' ' and < '\u007F']
            ? text
            : TrimUnseen(text);

    private static ReadOnlySpan<char> TrimUnseen(ReadOnlySpan<char> text) =>
        text.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A").Trim();
}
