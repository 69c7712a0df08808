using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Reports;

/// <summary>Lays facts other than closes out in the columns that <c>import</c> reads.</summary>
internal static class FactTables
{
    /// <summary>A table for each kind, which may have no rows.</summary>
    public static FactTable[] Tabulate(IReadOnlyList<Fact> facts) =>
        [
            Securities(facts.OfType<SecurityDetail>()),
            Fields(facts.OfType<FieldValue>()),
            Members(facts.OfType<MemberAdded>(), facts.OfType<MemberRemoved>()),
            Actions(facts.OfType<CorporateAction>()),
            Ticks(facts.OfType<Tick>()),
            Shares(facts.OfType<ShareCount>()),
            Fx(facts.OfType<FxRate>()),
            Rates(facts.OfType<InterestRate>()),
            Withholding(facts.OfType<WithholdingRate>()),
            Closures(facts.OfType<Closure>()),
            Calendars(facts.OfType<CalendarSpan>()),
            Adjustments(facts.OfType<CloseSpan>()),
            Levels(facts.OfType<SeriesLevel>()),
            Baskets(facts.OfType<SuppliedBasket>()),
        ];

    private static FactTable Securities(IEnumerable<SecurityDetail> details)
    {
        string[] names = [.. details.Select(detail => detail.Name).Distinct()];
        var detailsByRow = details.GroupBy(detail => (detail.Id, detail.Date));
        return Table(FactKind.Securities, ["id", "from", .. names], detailsByRow, row =>
        {
            LocalDate? from = row.Key.Date == Dates.Beginning ? null : row.Key.Date;
            var values = names.Select(name => row.FirstOrDefault(detail => detail.Name == name)?.Value);
            return [row.Key.Id, from, .. values];
        });
    }

    private static FactTable Fields(IEnumerable<FieldValue> fields)
    {
        string[] names = [.. fields.Select(field => field.Name).Distinct()];
        var fieldsByRow = fields.GroupBy(field => (field.Date, field.Id));
        return Table(FactKind.Fields, ["date", "id", .. names], fieldsByRow, row =>
        {
            var values = names.Select(name => row.FirstOrDefault(field => field.Name == name)?.Value);
            return [row.Key.Date, row.Key.Id, .. values];
        });
    }

    private static FactTable Members(IEnumerable<MemberAdded> additions, IEnumerable<MemberRemoved> removals)
    {
        var removalsByAddition = removals.ToDictionary(removal => (removal.Universe, removal.Id, removal.Added));
        return new FactTable(
            FactKind.Members,
            ["universe", "id", "added", "removed", "announced"],
            additions.SelectMany(RowsOf)
        );

        // A spell has a row for each of its announcements.
        IEnumerable<object?[]> RowsOf(MemberAdded addition)
        {
            var removal = removalsByAddition.GetValueOrDefault((addition.Universe, addition.Id, addition.Date));
            LocalDate?[] announcements = [addition.Announced, removal?.Announced];
            foreach (var announced in announcements.Where(date => date is not null).DefaultIfEmpty())
                yield return [addition.Universe, addition.Id, addition.Date, removal?.Date, announced];
        }
    }

    private static FactTable Actions(IEnumerable<CorporateAction> actions) =>
        Table(
            FactKind.Actions,
            ["ex_date", "id", "type", "amount", "ratio", "price", "other", "announced", "currency", "action_id", "per"],
            actions,
            action =>
                [
                    action.Date,
                    action.Id,
                    Words.Name(action.Type),
                    action.Amount,
                    action.Ratio,
                    action.Price,
                    action.Other,
                    action.Announced,
                    action.Currency,
                    action.ActionId,
                    action.Per is { } per ? Words.Name(per) : null,
                ]
        );

    private static FactTable Ticks(IEnumerable<Tick> ticks) =>
        Table(FactKind.Ticks, ["time", "id", "price"], ticks, tick => [tick.Time, tick.Id, tick.Price]);

    private static FactTable Shares(IEnumerable<ShareCount> counts) =>
        Table(FactKind.Shares, ["date", "id", "shares", "float"], counts, count =>
            [count.Date, count.Id, count.Shares, count.FreeFloat]
        );

    private static FactTable Fx(IEnumerable<FxRate> rates) =>
        Table(FactKind.Fx, ["date", "currency", "per_usd", "forward_1m"], rates, rate =>
            [rate.Date, rate.Currency, rate.PerUsd, rate.Forward]
        );

    private static FactTable Rates(IEnumerable<InterestRate> rates) =>
        Table(FactKind.Rates, ["date", "series", "value"], rates, rate => [rate.Date, rate.Series, rate.Value]);

    private static FactTable Withholding(IEnumerable<WithholdingRate> rates) =>
        Table(FactKind.Withholding, ["date", "country", "rate"], rates, rate => [rate.Date, rate.Country, rate.Rate]);

    private static FactTable Closures(IEnumerable<Closure> closures) =>
        Table(FactKind.Closures, ["date", "calendar", "reason", "short_notice"], closures, closure =>
            [closure.Date, closure.Calendar, closure.Reason, closure.ShortNotice]
        );

    private static FactTable Calendars(IEnumerable<CalendarSpan> spans) =>
        Table(FactKind.Calendars, ["calendar", "from", "through", "weekend", "time_zone"], spans, span =>
            [span.Calendar, span.Date, span.Through, span.Weekend, span.Zone]
        );

    private static FactTable Adjustments(IEnumerable<CloseSpan> spans) =>
        Table(FactKind.Adjustments, ["id", "from", "through", "closes"], spans, span =>
            [span.Id, span.Date, span.Through, Words.Name(span.Terms)]
        );

    private static FactTable Levels(IEnumerable<SeriesLevel> levels) =>
        Table(FactKind.Levels, ["date", "series", "level"], levels, level => [level.Date, level.Series, level.Level]);

    private static FactTable Baskets(IEnumerable<SuppliedBasket> baskets) =>
        Table(
            FactKind.Baskets,
            ["date", "basket", "id", "weight", "shares", "factor", "announced"],
            baskets.SelectMany(basket => basket.Lines, (basket, line) => (Basket: basket, Line: line)),
            row =>
                [
                    row.Basket.Date,
                    row.Basket.Name,
                    row.Line.Id,
                    row.Basket.Terms == BasketTerms.Weight ? row.Line.Amount : null,
                    row.Basket.Terms == BasketTerms.Shares ? row.Line.Amount : null,
                    row.Line.Factor,
                    row.Basket.Announced,
                ]
        );

    private static FactTable Table<T>(
        FactKind kind,
        string[] columns,
        IEnumerable<T> items,
        Func<T, object?[]> toRow
    ) => new(kind, columns, items.Select(toRow));
}
