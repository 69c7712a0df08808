using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Derived;

/// <summary>The forwards that run from one month end to the next.</summary>
internal sealed class Forwards(Pricing pricing, LocalDate rollDate)
{
    /// <summary>The rate for the next month end: between spot and one month forward, by the days left to run.</summary>
    public decimal Rate(string currency, LocalDate date)
    {
        decimal forward = pricing.Forward(currency, pricing.Currency, date);

        // On the month end, and on closed days after it, the whole of the forward is still to run.
        if (date <= rollDate || date.ToYearMonth() == rollDate.ToYearMonth())
            return forward;

        int monthEndDay = pricing.Calendar.MonthEnd(date.ToYearMonth()).Day;
        decimal shareToRun = (decimal)(monthEndDay - date.Day) / monthEndDay;
        decimal spot = pricing.Fx(currency, date);
        return spot + (shareToRun * (forward - spot));
    }
}
