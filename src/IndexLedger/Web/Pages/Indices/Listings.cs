using IndexLedger.Files.Reports;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Insights;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Web.Pages.Indices;

// The pages of an index that show one query as it is.

internal sealed class ConstituentsPage : IndexPage<Report>
{
    public bool NextOpen => Asked("basket") == "next";

    protected override Task<Report> ReadAsync() => Reading.AskAsync(new ConstituentsQuery(Id, Day.Date, NextOpen));
}

internal sealed class LevelsPage : IndexPage<Report>
{
    protected override Task<Report> ReadAsync() =>
        Reading.AskAsync(new LevelsQuery(Id, To: Day.Date, Currency: Asked("currency")));
}

internal sealed class DivisorsPage : IndexPage<Report>
{
    protected override Task<Report> ReadAsync() => Reading.AskAsync(new DivisorsQuery(Id, To: Day.Date));
}

internal sealed class FilesPage : IndexPage<Report>
{
    protected override Task<Report> ReadAsync() => Reading.AskAsync(new NoticesQuery(Id, To: On));
}

internal sealed class TracePage : IndexPage<Report>
{
    protected override Task<Report> ReadAsync() => Reading.AskAsync(new TraceQuery(Id, Day.Date));
}

internal sealed class RulebookPage : IndexPage<string>
{
    public List<OutlineSection> Outline => RulebookOutline.Of(Shown);

    protected override Task<string> ReadAsync() => Reading.RulebookAsync(Id, On);
}
