using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Where facts name securities, and as of which day.</summary>
internal static class FactIds
{
    /// <summary>A security that ends had its ticker until the day before.</summary>
    public static LocalDate NamingDate(LocalDate exDate, ActionType type) =>
        new CorporateAction(exDate, Id: "", type).EndsSecurity() ? exDate.PlusDays(-1) : exDate;

    /// <summary>A row with no date speaks of today.</summary>
    public static LocalDate NamingDate(LocalDate date) => date == Dates.Beginning ? Dates.End : date;

    /// <param name="rename">Gives the id that stands for another on a day.</param>
    public static Fact Renamed(Fact fact, Func<string, LocalDate, string> rename) =>
        fact switch
        {
            SecurityDetail detail => detail with { Id = rename(detail.Id, NamingDate(detail.Date)) },
            Close close => close with { Id = rename(close.Id, close.Date) },
            Tick tick => tick with { Id = rename(tick.Id, tick.Date) },
            ShareCount count => count with { Id = rename(count.Id, count.Date) },
            FieldValue field => field with { Id = rename(field.Id, field.Date) },
            CloseSpan span => span with { Id = rename(span.Id, span.Date) },
            MemberAdded added => added with { Id = rename(added.Id, added.Date) },
            MemberRemoved removed => removed with { Id = rename(removed.Id, removed.Added) },
            SuppliedBasket basket => basket.WithLines(
                basket.Lines.Select(line => line with { Id = rename(line.Id, basket.Date) })
            ),
            CorporateAction action => action with
            {
                Id = rename(action.Id, NamingDate(action.Date, action.Type)),
                Other = action.Other is null ? null : rename(action.Other, action.Date),
            },
            _ => fact,
        };
}
