using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>What a number may be.</summary>
internal sealed record Allowed(decimal Min, decimal Max, string Words)
{
    public static readonly Allowed Positive = new(1e-12m, 1e12m, "above zero and at most a trillion");
    public static readonly Allowed NotNegative = new(0, 1e12m, "from zero to a trillion");
    public static readonly Allowed Quantity = new(0, 1e16m, "from zero to 1e16") { IsCount = true };
    public static readonly Allowed ShareCount = new(1e-6m, 1e15m, "above zero and at most 1e15") { IsCount = true };
    public static readonly Allowed Float = new(1e-12m, 1, "a fraction above 0 and at most 1, such as 0.85 or 85%")
    {
        IsFraction = true,
    };
    public static readonly Allowed Tax = new(0, 1, "a fraction from 0 to 1, such as 0.3 or 30%") { IsFraction = true };
    public static readonly Allowed Interest = new(-0.5m, 1, "a fraction from -0.5 to 1, such as 0.05 or 5%")
    {
        IsFraction = true,
    };
    public static readonly Allowed Percentage = new(-50, 100, "a percentage from -50 to 100");

    /// <summary>May be written as a percentage.</summary>
    public bool IsFraction { get; init; }

    /// <summary>May end in K, M or B.</summary>
    public bool IsCount { get; init; }
}

/// <summary>The cells that hold numbers.</summary>
internal sealed partial class Cells
{
    public bool HasNoNumber(int column) => NumberText.IsMissing(rows[column]);

    public decimal Number(int column, Allowed allowed) =>
        OptionalNumber(column, allowed) ?? Missing(column, allowed.Max);

    public decimal? OptionalNumber(int column, Allowed allowed)
    {
        if (HasNoNumber(column))
            return null;
        var written = new NumberText(rows[column]);
        if ((written.IsPercent && !allowed.IsFraction) || (written.Multiplier > 1 && !allowed.IsCount))
            return Bad(column, "is not a number.", allowed.Max);
        if (Value(column, written) is not { } number)
            return NotANumber(column, written, allowed.Max);
        bool isPercent =
            written.IsPercent || (allowed.IsFraction && !rows.IsPercentage(column) && header.IsInPercent(column));
        if (isPercent)
            Note($"{header.Label(column)} is in percent");
        if (Math.Abs(number) <= 1e17m)
            number = isPercent ? number / 100 : number * written.Multiplier;
        return number >= allowed.Min && number <= allowed.Max
            ? Precision.Price(number)
            : Bad(column, $"must be {allowed.Words}.", allowed.Max);
    }

    /// <summary>As <see cref="OptionalNumber"/>, quickly for the plain digits that nearly every price is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedDecimal Packed(int column, Allowed allowed)
    {
        var text = rows[column];
        if (text.IsEmpty)
            return PackedDecimal.Missing;
        char mark = conventions.Mark ?? '0';
        ulong digits = 0;
        int point = -1,
            at = 0;
        for (; at < text.Length && text.Length <= 12; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
                digits = (digits * 10) + digit;
            else if (text[at] == mark && point < 0)
                point = at;
            else
                break;
        }
        return at == text.Length && (digits > 0 || (allowed.Min == 0 && point != 0))
            ? PackedDecimal.From(digits, point < 0 ? 0 : text.Length - point - 1)
            : PackedDecimal.From(OptionalNumber(column, allowed));
    }

    /// <summary>Shares after for one before, as a number or as in 3:2 or 3-for-2.</summary>
    public decimal? OptionalSplit(int column, Allowed allowed)
    {
        if (
            !rows[column].ContainsAny(':', '/', 'f')
            || NewForOld().Match(rows[column].ToString()) is not { Success: true, Groups: [_, var after, var before] }
        )
        {
            return OptionalNumber(column, allowed);
        }

        Note("a split such as 2:1 is new shares for old");
        return Precision.Price(decimal.Parse(after.ValueSpan) / decimal.Parse(before.ValueSpan));
    }

    /// <summary>A field's value: a number in one spelling, so that 1.50 equals 1.5, or else the text.</summary>
    public string? NumberOrText(int column)
    {
        var text = rows[column];
        if (NumberText.IsMissing(text))
            return MayBeAWord(text) && !conventions.HoldsNumbers(column) ? text.ToString() : null;
        if (text is ['0', >= '0' and <= '9', ..])
            return OptionalText(column);
        if (
            conventions.Mark == '.'
            && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal plain)
        )
        {
            return $"{Precision.Plain(plain)}";
        }

        var written = new NumberText(text);
        return written.Multiplier == 1 && (written.With('.') ?? written.With(',')) is not null
            ? $"{Precision.Plain((Value(column, written) ?? NotANumber(column, written, 0)) / (written.IsPercent ? 100 : 1))}"
            : OptionalText(column);
    }

    /// <summary>An attribute: text as it stands, unless it is a number with a decimal comma or in thousands, which rules could not compare.</summary>
    public string? Attribute(int column) =>
        rows[column].Contains(',') ? NumberOrText(column)
        : HasNoText(column) ? null
        : OptionalText(column);

    private decimal? Value(int column, scoped NumberText written)
    {
        if (rows.IsTyped(column))
            return written.With('.');
        if (conventions.Mark is null)
        {
            var (withPoint, withComma) = (written.With('.'), written.With(','));
            if (withPoint == withComma)
                return withPoint;
            if (written.OnlyMark() is { } only)
                conventions.SetMark(only, rows[column], Line);
            else
                conventions.SurveyMark();
            // Whoever writes decimal commas does not separate cells by commas.
            if (conventions.Mark is null && rows.Separator == ',' && rows[column].Contains('.'))
                return withPoint;
            if (conventions.Mark is null)
            {
                throw Stop(
                    column,
                    $"{Quote(rows[column].ToString())} may be {withPoint} or {withComma}, and no number in the file settles it. Give --decimal point or --decimal comma."
                );
            }
        }
        return written.With(conventions.Mark.Value);
    }

    private decimal NotANumber(int column, scoped NumberText written, decimal standIn) =>
        Bad(
            column,
            written.OnlyMark() is null
                ? "is not a number."
                : $"is not a number: the decimal mark here is a {(conventions.Mark == '.' ? "point" : "comma")}, {conventions.MarkShownBy}.",
            standIn
        );

    [GeneratedRegex(@"^([1-9][0-9]{0,5})\s*(?::|/|-?for-?)\s*([1-9][0-9]{0,5})$")]
    private static partial Regex NewForOld();
}
