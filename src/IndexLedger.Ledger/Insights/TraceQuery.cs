using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Audit;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Insights;

/// <summary>From a level back to the events that made it: the rules, the basket, the day's inputs, and each version of the day.</summary>
public sealed record TraceQuery(string Index, LocalDate On) : IndexQuery(Index)
{
    protected override LocalDate? Day => On;

    protected override bool NeedsBasket => false;

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        reading.Actor.MustBeStaff("trace a level");
        var day = await reading.DayAsync(index, On);
        var basis = day.Stamp.Basis
            ?? throw new RefusalException(
                $"Event {day.Stamp.Position} names no position for its facts. Run 'indexledger verify'."
            );
        var then = reading.View.At(basis.Facts);
        var versions = (
            await reading.View.ListAsync(StreamRange.Months(Streams.Days(Index), day.Date, day.Date))
        ).Where(recorded => recorded.Data is LevelPublished level && level.Date == day.Date);
        List<(string Part, RecordedEvent Event)> lines =
        [
            .. (await then.ListAsync(StreamRange.Only(Streams.Index(Index))))
                .Where(recorded => !((recorded.Data as RulingAdopted)?.Date > day.Date))
                .Select(recorded => ("rules", recorded)),
            .. (await SourceAsync(reading, index, day, then)).Select(recorded =>
                (index.Rulebook.IsDerived ? "underlying" : "basket", recorded)
            ),
            .. (await InputsAsync(then, day.Day)).Select(recorded => ("input", recorded)),
            .. versions
                .Where(recorded => recorded.Stamp.Commit < day.Stamp.Commit)
                .Select(recorded => ("earlier version", recorded)),
            .. (
                basis.Case is { } number
                    ? await reading.View.ListAsync(StreamRange.Only(Streams.Case(Index, number)))
                    : []
            ).Select(recorded => ("decision", recorded)),
            .. day.Events.Select(recorded => ("determination", recorded)),
        ];
        var trail = AuditLogQuery.Table(lines.Select(line => (line.Event.Stamp, Sentences.Of(line.Event))));
        return new(
            $"{Index}: the events behind the level of {day.Date:R}",
            [new("part"), .. trail.Columns],
            [.. trail.Rows.Select((row, at) => (object?[])[lines[at].Part, .. row])]
        )
        {
            Notes =
            [
                $"Made from the facts known at position {basis.Facts}, under rulebook version {basis.Rulebook}, by engine version {basis.Engine}.",
            ],
        };
    }

    /// <summary>The review that brought in the basket; for a derived series, its underlying's level.</summary>
    private async Task<IEnumerable<RecordedEvent>> SourceAsync(
        Reading reading,
        IndexRecord index,
        PublishedDay day,
        LedgerView then
    )
    {
        if (index.Rulebook.Underlying is { } underlying)
        {
            return (await History.LastAsync(then, underlying, day.Date))?.Events.Where(recorded =>
                recorded.Is<LevelPublished>()
            )
                ?? [];
        }

        var review = (await reading.SummariesAsync(Index, through: day.Date.PlusDays(-1))).FindLast(earlier =>
            earlier.Implemented is not null
        );
        return review is null
            ? []
            : (await History.LastAsync(reading.View, Index, review.Date))?.Events.Where(recorded =>
                recorded.Is<BasketReconstituted>()
            )
                ?? [];
    }

    /// <summary>The events that state or correct a fact of that day about a holding or its currency, and the imports that brought them.</summary>
    private static async Task<List<RecordedEvent>> InputsAsync(LedgerView then, IndexDay day)
    {
        var after = day.Before.HasStarted() ? day.Before.Date : day.Date.PlusDays(-1);
        var subjects = day
            .Before.Basket.Holdings.Concat(day.After.Basket.Holdings)
            .SelectMany(holding => new[] { holding.Id, Engine.Market.Currencies.Unit(holding.Currency).Major })
            .ToHashSet();
        string[] kinds =
        [
            Streams.Dividends,
            .. new[] { FactKind.Prices, FactKind.Actions, FactKind.Shares, FactKind.Fx }.Select(Streams.FactsOf),
        ];
        var inputs = await then.Read(new([.. kinds.Select(kind => StreamRange.Months(kind, after, day.Date))]))
            .Where(recorded =>
                (recorded.Data as PriceBatch)?.Date is null || ((PriceBatch)recorded.Data).Date == day.Date
            )
            .Where(recorded =>
                FactEvents
                    .Changes(recorded.Data)
                    .Any(change =>
                        after < change.Key.Date && change.Key.Date <= day.Date && subjects.Contains(change.Key.Subject)
                    )
            )
            .ToListAsync(then.Cancellation);
        foreach (long commit in inputs.Select(recorded => recorded.Stamp.Commit).Distinct().ToList())
        {
            if (await then.At(commit).LastAsync(StreamRange.Under(Streams.Imports)) is { } import)
                inputs.Add(import);
        }
        return [.. inputs.OrderBy(recorded => recorded.Position)];
    }
}
