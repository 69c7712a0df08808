using System.Globalization;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;
using NodaTime.Text;

namespace IndexLedger.Files.Input;

/// <summary>What a number may be.</summary>
internal sealed record Allowed(decimal Min, decimal Max, string Words)
{
    public static readonly Allowed Positive = new(1e-12m, 1e12m, "above zero and at most a trillion");
    public static readonly Allowed NotNegative = new(0, 1e12m, "from zero to a trillion");
    public static readonly Allowed Quantity = new(0, 1e16m, "from zero to 1e16");
    public static readonly Allowed ShareCount = new(1e-6m, 1e15m, "above zero and at most 1e15");
    public static readonly Allowed Float = new(1e-12m, 1, "a fraction above 0 and at most 1, such as 0.85");
    public static readonly Allowed Tax = new(0, 1, "a fraction from 0 to 1, such as 0.3");
    public static readonly Allowed Interest = new(-0.5m, 1, "a fraction from -0.5 to 1, such as 0.05 for 5%");
}

/// <summary>Reads the cells of the current row. A bad cell is noted and a stand-in returned, so that one pass finds them all.</summary>
internal sealed class Cells(Rows rows, IReadOnlyList<string> header, string file, Problems problems)
{
    private const int LongestId = 64;

    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> knownIds =
        new Dictionary<string, string>().GetAlternateLookup<ReadOnlySpan<char>>();

    private string lastDateText = "";
    private LocalDate lastDate;

    /// <summary>Whether the current row had a problem.</summary>
    public bool IsBad { get; private set; }

    public int Line => rows.Line;

    /// <summary>Moves to the next row that has any content and the right number of cells.</summary>
    public bool Next()
    {
        while (rows.Next())
        {
            IsBad = false;
            int filled = rows.FilledWidth();
            if (filled == 0) continue;
            if (filled <= header.Count && rows.Width >= header.Count) return true;
            problems.Add(file, Line, null, filled > header.Count
                ? $"the row has {filled} cells, and the header {header.Count}. Put quotes around a cell that holds the separator."
                : $"the row has {Words.Count(rows.Width, "cell")}, and the header {header.Count}. Is the file cut short, or a quote not closed?");
        }
        return false;
    }

    public bool IsEmpty(int column) => rows[column].IsEmpty;

    public void Fail(int column, string cause)
    {
        IsBad = true;
        problems.Add(file, Line, column >= 0 ? header[column] : null, cause);
    }

    public string? OptionalText(int column)
    {
        var text = rows[column];
        if (text.ContainsAnyInRange('\0', '\b') || text.ContainsAnyInRange('\u000E', '\u001F')) Fail(column, "the text holds a control character.");
        return text.IsEmpty ? null : text.ToString();
    }

    public string Id(int column) => OptionalId(column) ?? Missing(column, "");

    public string? OptionalId(int column)
    {
        var text = rows[column];
        if (text.IsEmpty) return null;
        if (knownIds.TryGetValue(text, out string? known)) return known;
        string id = text.ToString();
        if (id.Length > LongestId || id.Any(char.IsControl)) Fail(column, $"{Quote(id)} is no id: an id has at most {LongestId} characters, on one line.");
        else knownIds.Dictionary[id] = id;
        return id;
    }

    public string? OptionalCurrency(int column) =>
        IsEmpty(column) ? null : Currencies.Parse(rows[column].ToString()) ?? Bad(column, "is not a currency. Use a three-letter code such as USD.", "USD");

    public LocalDate Date(int column) => OptionalDate(column) ?? Missing(column, Dates.Beginning);

    public LocalDate? OptionalDate(int column)
    {
        var text = rows[column];
        if (text.IsEmpty) return null;
        if (text.SequenceEqual(lastDateText)) return lastDate;
        if (!DateOnly.TryParseExact(text, "O", out var date)) return Bad(column, "is not a date. Write it as 2021-03-19.", Dates.Beginning);
        if (date.Year is < 1900 or > 2199) return Bad(column, "is not a date from 1900 to 2199.", Dates.Beginning);
        lastDateText = text.ToString();
        return lastDate = LocalDate.FromDateOnly(date);
    }

    public Instant Time(int column) =>
        OffsetDateTimePattern.ExtendedIso.Parse(rows[column].ToString()) is { Success: true, Value: { Year: >= 1900 and <= 2199 } time } ? Instant.FromUnixTimeTicks(time.ToInstant().ToUnixTimeTicks())
        : Bad(column, "is not a time with an offset. Write it as 2021-03-19T15:30:00-04:00, or with Z for UTC.", default(Instant));

    public decimal Number(int column, Allowed allowed) => OptionalNumber(column, allowed) ?? Missing(column, allowed.Max);

    public decimal? OptionalNumber(int column, Allowed allowed)
    {
        if (IsEmpty(column)) return null;
        if (!decimal.TryParse(rows[column], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)) return Bad(column, "is not a number.", allowed.Max);
        return number >= allowed.Min && number <= allowed.Max ? Precision.Price(number) : Bad(column, $"must be {allowed.Words}.", allowed.Max);
    }

    /// <summary>As <see cref="OptionalNumber"/>, quickly for the plain digits that nearly every price is.</summary>
    public PackedDecimal Packed(int column, Allowed allowed)
    {
        var text = rows[column];
        ulong digits = 0;
        int point = -1, at = 0;
        for (; at < text.Length && text.Length <= 12; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9) digits = (digits * 10) + digit;
            else if (text[at] == '.' && point < 0) point = at;
            else break;
        }
        return at == text.Length && digits > 0
            ? PackedDecimal.From(digits, point < 0 ? 0 : text.Length - point - 1)
            : PackedDecimal.From(OptionalNumber(column, allowed));
    }

    /// <summary>A field's value: a number in one spelling, so that 1.50 equals 1.5, or else the text.</summary>
    public string? NumberOrText(int column) =>
        rows[column] is not ['0', >= '0' and <= '9', ..] && decimal.TryParse(rows[column], NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            ? $"{Precision.Plain(number)}"
            : OptionalText(column);

    public T Bad<T>(int column, string cause, T standIn)
    {
        Fail(column, $"{Quote(rows[column].ToString())} {cause}");
        return standIn;
    }

    public T Missing<T>(int column, T standIn)
    {
        Fail(column, "the cell is empty, and a value is needed.");
        return standIn;
    }

    public static string Quote(string text) => $"'{string.Concat(text.Take(40).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > 40 ? "…" : "")}'";
}
