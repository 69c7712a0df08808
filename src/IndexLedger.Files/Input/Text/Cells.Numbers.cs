using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>The cells that hold numbers.</summary>
internal sealed partial class Cells
{
    /// <summary>
    /// Plain digits of this length lie within the ranges of prices and volumes, unless they are zero.
    /// </summary>
    private const int LongestPlainNumber = 12;

    /// <summary>Anything larger is out of every range, and multiplying it might overflow.</summary>
    private const decimal LargestNumberToScale = 1e17m;

    public bool HasNoNumber(int column) => NumberText.IsMissing(rows[column]);

    public decimal ReadNumber(int column, NumberRange range) =>
        ReadOptionalNumber(column, range) ?? RejectMissing(column, standIn: range.Max);

    public decimal? ReadOptionalNumber(int column, NumberRange range)
    {
        if (HasNoNumber(column))
            return null;
        var written = new NumberText(rows[column]);
        bool hasWrongSuffix = (written.IsPercent && !range.IsFraction) || (written.Multiplier > 1 && !range.IsCount);
        if (hasWrongSuffix)
            return Reject(column, "is not a number.", standIn: range.Max);
        if (ResolveDecimalMark(column, written) is not { } number)
            return RejectAsNoNumber(column, written, standIn: range.Max);

        bool isInPercent = written.IsPercent || (range.IsFraction && IsInPercentByHeader(column));
        if (isInPercent)
            log.Note($"{header.LabelOf(column)} is in percent");
        if (Math.Abs(number) <= LargestNumberToScale)
            number = isInPercent ? number / 100 : number * written.Multiplier;
        if (!range.Contains(number))
            return Reject(column, $"must be {range.Description}.", standIn: range.Max);
        return Precision.Price(number);
    }

    /// <summary>As <see cref="ReadOptionalNumber"/>, quickly for the plain digits that nearly every price is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedDecimal ReadPacked(int column, NumberRange range)
    {
        var text = rows[column];
        if (text.IsEmpty)
            return PackedDecimal.Missing;
        if (text.Length > LongestPlainNumber)
            return ReadPackedInAnySpelling(column, range);

        char? mark = conventions.DecimalMark;
        ulong digits = 0;
        int markIndex = -1;
        for (int index = 0; index < text.Length; index++)
        {
            char letter = text[index];
            if (char.IsAsciiDigit(letter))
                digits = (digits * 10) + (uint)(letter - '0');
            else if (letter == mark && markIndex < 0)
                markIndex = index;
            else
                return ReadPackedInAnySpelling(column, range);
        }

        // Zero may be out of range, and a lone point means that there is no value.
        if (digits == 0 && (range.Min != 0 || markIndex == 0))
            return ReadPackedInAnySpelling(column, range);
        int decimalPlaces = markIndex < 0 ? 0 : text.Length - markIndex - 1;
        return PackedDecimal.From(digits, decimalPlaces);
    }

    /// <summary>Shares after for one before, as a number or as in 3:2 or 3-for-2.</summary>
    public decimal? ReadOptionalSplitRatio(int column, NumberRange range)
    {
        var text = rows[column];
        bool mayBeNewForOld = text.ContainsAny(':', '/', 'f');
        var newForOld = mayBeNewForOld ? NewForOld().Match(text.ToString()) : Match.Empty;
        if (!newForOld.Success)
            return ReadOptionalNumber(column, range);

        log.Note("a split such as 2:1 is new shares for old");
        decimal newShares = decimal.Parse(newForOld.Groups["new"].ValueSpan);
        decimal oldShares = decimal.Parse(newForOld.Groups["old"].ValueSpan);
        return Precision.Price(newShares / oldShares);
    }

    /// <summary>A field's value: a number in one spelling, so that 1.50 equals 1.5, or else the text.</summary>
    public string? ReadNumberOrText(int column)
    {
        var text = rows[column];
        if (NumberText.IsMissing(text))
        {
            bool isAWord = MayBeAWord(text) && !conventions.HoldsNumbers(column);
            return isAWord ? text.ToString() : null;
        }
        bool isCodeWithLeadingZero = text is ['0', >= '0' and <= '9', ..];
        if (isCodeWithLeadingZero)
            return ReadOptionalText(column);
        if (conventions.DecimalMark == '.' && ParsePlainNumber(text) is { } plain)
            return $"{Precision.Plain(plain)}";

        var written = new NumberText(text);
        if (written.Multiplier != 1 || !written.IsNumber)
            return ReadOptionalText(column);
        decimal number = ResolveDecimalMark(column, written) ?? RejectAsNoNumber(column, written, standIn: 0);
        decimal divisor = written.IsPercent ? 100 : 1;
        return $"{Precision.Plain(number / divisor)}";
    }

    /// <summary>
    /// Text as it stands, unless it is a number with a decimal comma or in thousands, which rules could not compare.
    /// </summary>
    public string? ReadAttribute(int column)
    {
        if (rows[column].Contains(','))
            return ReadNumberOrText(column);
        return HasNoText(column) ? null : ReadOptionalText(column);
    }

    private PackedDecimal ReadPackedInAnySpelling(int column, NumberRange range) =>
        PackedDecimal.From(ReadOptionalNumber(column, range));

    /// <summary>
    /// A workbook holds a cell that it shows as a percentage as a fraction, whatever the header says.
    /// </summary>
    private bool IsInPercentByHeader(int column) => !rows.IsPercentage(column) && header.IsInPercent(column);

    /// <summary>The value under the table's decimal mark, which this cell may be the first to need.</summary>
    /// <returns>Null where it is no number under that mark.</returns>
    private decimal? ResolveDecimalMark(int column, scoped NumberText written)
    {
        if (rows.IsTyped(column))
            return written.ValueWith('.');
        if (conventions.DecimalMark is { } knownMark)
            return written.ValueWith(knownMark);

        decimal? withPoint = written.ValueWith('.');
        decimal? withComma = written.ValueWith(',');
        if (withPoint == withComma)
            return withPoint;

        if (written.FindOnlyMark() is { } onlyMark)
            conventions.SetDecimalMark(onlyMark, rows[column], Line);
        else
            conventions.SurveyDecimalMark();
        if (conventions.DecimalMark is { } foundMark)
            return written.ValueWith(foundMark);

        // Whoever writes decimal commas does not separate cells by commas.
        if (rows.Separator == ',' && rows[column].Contains('.'))
            return withPoint;
        throw TableFault(
            column,
            $"{Quote(column)} may be {withPoint} or {withComma}, and no number in the file settles it. "
                + "Give --decimal point or --decimal comma."
        );
    }

    private decimal RejectAsNoNumber(int column, scoped NumberText written, decimal standIn)
    {
        if (written.FindOnlyMark() is null)
            return Reject(column, "is not a number.", standIn);
        string mark = conventions.DecimalMark == '.' ? "point" : "comma";
        string complaint = $"is not a number: the decimal mark here is a {mark}, {conventions.DecimalMarkBasis}.";
        return Reject(column, complaint, standIn);
    }

    private static decimal? ParsePlainNumber(ReadOnlySpan<char> text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : null;

    [GeneratedRegex(@"^(?<new>[1-9][0-9]{0,5})\s*(?::|/|-?for-?)\s*(?<old>[1-9][0-9]{0,5})$")]
    private static partial Regex NewForOld();
}
