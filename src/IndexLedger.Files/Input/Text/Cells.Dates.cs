using System.Runtime.CompilerServices;
using IndexLedger.Engine;

namespace IndexLedger.Files.Input;

/// <summary>The cells that hold dates and times.</summary>
internal sealed partial class Cells
{
    private const int MostDatesKept = 100_000;

    private readonly Dictionary<string, LocalDate>.AlternateLookup<ReadOnlySpan<char>> knownDates = new Dictionary<
        string,
        LocalDate
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    private string lastDateText = "";
    private LocalDate lastDate;
    private LocalDate? rowDate;
    private bool hasTypedDates,
        hasOrderedDates;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalDate Date(int column) =>
        (column == remarks.DateColumn ? rowDate : null) ?? OptionalDate(column) ?? Missing(column, Dates.Beginning);

    /// <summary>Of a date with a time, the date as written; with an offset and the option for a zone, the date in that zone.</summary>
    public LocalDate? OptionalDate(int column)
    {
        var text = rows[column];
        if (text.IsEmpty)
            return null;
        if (text.SequenceEqual(lastDateText))
            return lastDate;
        if (knownDates.TryGetValue(text, out string? known, out var date))
        {
            lastDateText = known;
            return lastDate = date;
        }
        if (NumberText.IsMissing(text))
            return null;
        if ((Dates.TryParse(text) ?? Spelled(column)) is not { } found)
            return Dates.Beginning;

        // A spreadsheet set to the other order converts the dates that it can, wrongly, and leaves the rest as text.
        if ((hasTypedDates |= rows.IsTyped(column)) && hasOrderedDates)
        {
            throw Stop(
                column,
                "some dates are text and some are not, as when a spreadsheet has swapped days and months. Import the file from which the workbook was made."
            );
        }

        lastDateText = text.ToString();
        if (knownDates.Dictionary.Count < MostDatesKept)
            knownDates.Dictionary[lastDateText] = found;
        return lastDate = found;
    }

    public Instant Time(int column)
    {
        const string example = "Write it as 2021-03-19T15:30:00-04:00, or with Z for UTC";
        if (DateText.Read(rows[column]) is not { Time: { } time } written)
            return Bad(column, $"is not a time with an offset. {example}.", default(Instant));
        if (InOrder(column, written) is not { } date)
            return default;
        if (written.Offset is { } offset)
            return Instant.FromUnixTimeTicks(date.At(time).WithOffset(offset).ToInstant().ToUnixTimeTicks());
        var zone = options.Zone
            ?? throw Stop(
                column,
                $"{Quote(rows[column].ToString())} is a time with no offset. {example}; or name the zone, as in --time-zone America/New_York."
            );
        Note($"times are in {zone.Id}");
        return zone.MapLocal(date.At(time)) is { Count: 1 } local
            ? Instant.FromUnixTimeTicks(local.Single().ToInstant().ToUnixTimeTicks())
            : Bad(column, $"falls in a change of the clocks in {zone.Id}. Give its offset.", default(Instant));
    }

    private LocalDate? Spelled(int column)
    {
        if (DateText.Read(rows[column]) is not { } written)
            return Bad<LocalDate?>(column, "is not a date from 1900 to 2199. Write it as 2021-03-19.", null);
        var date = InOrder(column, written);
        if (written is not { Time: { } time, Offset: { } offset } || options.Zone is not { } zone)
            return date;
        Note($"dates are those in {zone.Id}");
        return date?.At(time).WithOffset(offset).InZone(zone).Date;
    }

    private LocalDate? InOrder(int column, DateText written)
    {
        if (written.Remark is { } remark)
            Note(remark);
        if (!written.NeedsOrder && options.DateOrder is null)
            return written.Plain ?? Bad<LocalDate?>(column, "is not a date. Write it as 2021-03-19.", null);
        hasOrderedDates |= written.NeedsOrder;
        var orders = conventions.Orders(column);
        var readings = orders.Where(order => written.In(order) is not null).DistinctBy(written.In).ToList();
        if (readings.Count > 1)
        {
            throw Stop(
                column,
                $"{Quote(rows[column].ToString())} may be {string.Join(" or ", readings.Select(order => written.In(order)?.Iso()))}, and no date in the file settles it. "
                    + $"Give {string.Join(" or ", readings.Select(order => $"--date-format {Words.Name(order)}"))}."
            );
        }
        string order = $"{Conventions.InWords(orders[0])}, {conventions.OrderShownBy}";
        if (readings.Count == 0)
            return Bad<LocalDate?>(column, $"is not a date: dates here are {order}.", null);
        if (written.NeedsOrder && orders.Count == 1)
            Note($"dates are {order}");
        return written.In(readings[0]);
    }
}
