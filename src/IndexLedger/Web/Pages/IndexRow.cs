using IndexLedger.Engine.Determinations;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Insights;
using IndexLedger.Web.Parts;

namespace IndexLedger.Web.Pages;

/// <summary>One index in the table of the Today page.</summary>
internal sealed record IndexRow(Standing Standing, bool IsHeld)
{
    public IndexRecord Index => Standing.Index;

    public bool HasStarted => Standing.State.HasStarted();

    public LocalDate Date => Standing.State.Date;

    public IndexLevels Levels => Standing.State.Levels;

    public bool HasCeased => Index.Terms.LastDay <= Date;

    public bool IsBackTested => Index.Rulebook.IsBackTested(Date);

    public decimal? DayChange => Standing.ChangeSince(Date.PlusDays(-1));

    public decimal? MonthChange => Standing.ChangeOver(months: 1);

    public decimal? YearToDateChange => Standing.ChangeSince(new LocalDate(Date.Year - 1, month: 12, day: 31));

    public decimal? YearChange => Standing.ChangeOver(months: 12);

    public string DrawPastYear()
    {
        var yearAgo = Date.PlusYears(-1);
        var pastYear = Standing.Recent.Where(day => day.Date >= yearAgo);
        return Sparkline.Draw([.. pastYear.Select(day => day.Levels.PriceReturn)]);
    }
}
