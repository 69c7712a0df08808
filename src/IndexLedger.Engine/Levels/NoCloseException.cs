namespace IndexLedger.Engine.Levels;

public sealed class NoCloseException(LocalDate date, string calendar, bool pricesEnd)
    : RefusalException(
        $"No constituent has a close on {date:R}, a trading day of {calendar}. "
            + "Import that day's prices; or, if the market was closed, import the closure (date, calendar, reason)."
    )
{
    /// <summary>True where no constituent has a later close either: the data ends here, and has no gap.</summary>
    public bool PricesEnd => pricesEnd;
}
