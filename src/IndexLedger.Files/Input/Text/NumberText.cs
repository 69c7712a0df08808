using System.Buffers;
using System.Globalization;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>A number as people write it, taken apart: its sign, currency, percent sign and K, M or B, and the digits within.</summary>
internal readonly ref struct NumberText
{
    private const int Longest = 64;

    private static readonly SearchValues<char> DigitsAndMarks = SearchValues.Create("0123456789.,");
    private static readonly string[] Missing =
    [
        "N/A",
        "NA",
        "N.A.",
        "#N/A",
        "#NA",
        "NAN",
        "NULL",
        "NONE",
        "NIL",
        "<NA>",
        "NAT",
        "\\N",
        ".",
        "-",
        "--",
        "–",
        "—",
    ];

    private readonly ReadOnlySpan<char> digits;
    private readonly bool isNegative;

    public NumberText(ReadOnlySpan<char> text)
    {
        if (text is ['(', .. var inner, ')'])
        {
            isNegative = true;
            text = inner;
        }
        int first = text.IndexOfAny(DigitsAndMarks),
            end = text.LastIndexOfAny(DigitsAndMarks) + 1;
        if (first < 0 || text.Length > Longest)
            return;
        var before = text[..first].Trim().TrimStart('\'');
        var after = text[end..].Trim();
        if (!isNegative)
            isNegative = TakeMinus(ref before) || TakeMinus(ref after);
        before = before.TrimStart('+');

        IsPercent = after is "%" && before.IsEmpty;
        Multiplier =
            after is ['K' or 'k'] ? 1e3m
            : after is "M" ? 1e6m
            : after is "B" ? 1e9m
            : 1;
        if (IsCurrency(before) && (IsPercent || Multiplier != 1 || IsCurrency(after)))
            digits = text[first..end];
    }

    public bool IsPercent { get; }

    /// <summary>What a K, M or B after it stands for, or 1.</summary>
    public decimal Multiplier { get; }

    /// <summary>Whether the text is one of the ways to write that there is no value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text.StartsWith("#N/A "))
            return true;
        if (text.Length > 4 || char.IsAsciiDigit(text[0]))
            return false;
        foreach (string word in Missing)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }

    /// <summary>The decimal mark, where only one of the two makes a number of it.</summary>
    public char? OnlyMark() =>
        (With('.') is not null, With(',') is not null) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    /// <summary>Its value under a decimal mark, before any percent sign or multiplier. Null where it is no number under that mark.</summary>
    public decimal? With(char mark)
    {
        if (digits.IsEmpty)
            return null;
        int end = digits.IndexOfAny(mark, 'e', 'E') is >= 0 and var at ? at : digits.Length;
        if (!IsGrouped(digits[..end], mark))
            return null;
        Span<char> plain = stackalloc char[Longest];
        int length = 0;
        foreach (char letter in digits[..end])
        {
            if (char.IsAsciiDigit(letter))
                plain[length++] = letter;
        }
        if (digits[end..].Contains(mark == '.' ? ',' : '.'))
            return null;
        digits[end..].Replace(plain[length..], mark, '.');
        return decimal.TryParse(
            plain[..(length + digits.Length - end)],
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            CultureInfo.InvariantCulture,
            out decimal number
        )
            ? isNegative
                ? -number
                : number
            : null;
    }

    /// <summary>Digits alone, or in thousands: 1,234,567, or as in India 12,34,567.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole, char mark)
    {
        int at = whole.IndexOfAnyExceptInRange('0', '9');
        if (at < 0)
            return true;
        char separator = whole[at];
        if (
            at is 0 or > 3
            || whole[0] == '0'
            || !(
                separator == (mark == '.' ? ',' : '.')
                || separator is ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’'
            )
        )
        {
            return false;
        }

        var rest = whole[(at + 1)..];
        foreach (var range in rest.Split(separator))
        {
            bool isLast = range.End.GetOffset(rest.Length) == rest.Length;
            if (
                rest[range].ContainsAnyExceptInRange('0', '9')
                || !(rest[range].Length == 3 || (rest[range].Length == 2 && !isLast && separator == ','))
            )
            {
                return false;
            }
        }
        return true;
    }

    private static bool TakeMinus(ref ReadOnlySpan<char> text)
    {
        if (text is ['-' or '−' or '–', ..])
            text = text[1..].Trim();
        else if (text is [.., '-' or '−' or '–'])
            text = text[..^1].Trim();
        else
            return false;
        return true;
    }

    /// <summary>Nothing, a sign such as $ or HK$, or a code. Not a cent sign, which changes the unit.</summary>
    private static bool IsCurrency(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || (
            text.Length <= 3
            && text[^1] != '¢'
            && char.GetUnicodeCategory(text[^1]) == UnicodeCategory.CurrencySymbol
            && !text[..^1].ContainsAnyExceptInRange('A', 'Z')
        )
        || (text.Length == 3 && Currencies.IsWellKnown(text.ToString()));
}
