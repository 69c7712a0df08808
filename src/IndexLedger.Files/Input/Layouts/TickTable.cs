using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

internal static class TickTable
{
    /// <summary>Whether one security has rows at several times of one day: then their "closes" are those of bars, not of days.</summary>
    public static bool IsIntraday(TableTop top) =>
        top.Options.Kind == FactKind.Ticks
        || top.Below(top.Header.Find("time"))
            .Select(cell => DateText.Read(cell))
            .Zip(top.Below(top.Header.Find("id")), (written, id) =>
                (Id: id, Day: (written?.Dmy, written?.Mdy), written?.Time)
            )
            .Where(row => row.Time is not null)
            .Distinct()
            .CountBy(row => (row.Id, row.Day))
            .Any(day => day.Value > 1);

    public static void Read(Table table)
    {
        var (header, cells, id) = (table.Header, table.Cells, table.Ids());
        var (time, price) = (header["time"], header[header.Has("price") ? "price" : "close"]);
        if (!header.HasKeys("time", "price"))
            table.Log.Note("the rows are times within a day, so they are ticks and not closes");
        while (cells.Next())
        {
            var tick = new Tick(
                cells.Time(time),
                id(),
                cells.Packed(price, Allowed.Positive).ToNullable() ?? cells.Missing(price, 0m)
            );
            if (!cells.IsBad)
                table.Facts.Add(tick, cells.Line);
        }
    }
}
