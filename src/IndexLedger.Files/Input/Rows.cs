using nietras.SeparatedValues;

namespace IndexLedger.Files.Input;

/// <summary>The rows of a table as text, read once from the top.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The line on which the row starts, from 1.</summary>
    public abstract int Line { get; }

    public abstract int Width { get; }

    /// <summary>Trimmed; empty past the end of the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    public abstract void Dispose();

    /// <summary>The width without empty cells at the end.</summary>
    public int FilledWidth()
    {
        int width = Width;
        while (width > 0 && this[width - 1].IsEmpty) width--;
        return width;
    }
}

internal sealed class SeparatedRows(TextReader text, char separator) : Rows
{
    private readonly SepReader reader = Sep.New(separator)
        .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.Outer }).From(text);

    private int width;

    public override int Line => reader.Current.LineNumberFrom;

    public override int Width => width;

    public override ReadOnlySpan<char> this[int column] => (uint)column < (uint)width ? reader.Current[column].Span.Trim() : [];

    public override bool Next()
    {
        bool found = reader.MoveNext();
        width = found ? reader.Current.ColCount : 0;
        return found;
    }

    public override void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }
}
