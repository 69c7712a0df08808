using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.IndexCreation;

public static class CreateIndexHandler
{
    public static Task<Recorded<IndexReady>> Handle(
        CreateIndex command,
        LedgerStore ledger,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "create an index");
        if (!IndexId.IsValid(command.Id))
        {
            throw new RefusalException(
                $"'{command.Id}' cannot be an index id. Use up to 64 letters, digits, dots, hyphens and underscores, starting with a letter or digit."
            );
        }

        if (command.Rulebook.Rulebook is { IsDerived: false, Universes: [] })
            throw new RefusalException("The index has no universe. Give --universe, or universe in the rulebook.");
        return ledger.WriteAsync(command.Actor, view => DecideAsync(command, view, ledger.Clock), cancellation);
    }

    private static async Task<Decision<IndexReady>> DecideAsync(CreateIndex command, LedgerView view, IClock clock)
    {
        var indices = await IndexRecord.AllAsync(view);
        // Ids name folders of subscriber files, and some file systems ignore case.
        if (indices.Find(index => index.Id.Equals(command.Id, StringComparison.OrdinalIgnoreCase)) is { } taken)
        {
            throw new RefusalException(
                $"There is already an index '{taken.Id}'. Choose another id; a ledger never forgets or replaces one."
            );
        }

        var events = await CalendarAdoption.MissingAsync(view);
        var market = await Markets.LoadAsync(
            view.With(events, command.Actor.Name, clock.GetCurrentInstant()),
            [.. Markets.CalendarStreams, .. Markets.StreamsOf(FactKind.Members)]
        );
        var rulebook = command.Rulebook;
        if (
            rulebook.Rulebook.Universes is [var only]
            && market.FindUniverse(only) is null
            && indices.Exists(index => index.Id == only)
        )
        {
            rulebook = rulebook.With(("universe", ParentIndex.Prefix + only));
        }

        if (rulebook.Rulebook.Underlying is { } underlying)
            rulebook = Following(rulebook, await IndexRecord.GetAsync(view, underlying), market);
        var terms = new IndexTerms(rulebook.Rulebook);
        foreach (string id in terms.Parents)
        {
            var parent = await IndexRecord.GetAsync(view, id);
            if (terms.BaseDate < parent.Created.Date)
            {
                throw new RefusalException(
                    $"The base date {terms.BaseDate:R} is before that of {id}, {parent.Created.Date:R}. Give a later --base-date."
                );
            }
        }

        var calendar = market.Calendar(terms.Rulebook.Calendar);
        if (calendar.WhyClosed(terms.BaseDate) is { } reason)
        {
            throw new RefusalException(
                $"The base date {terms.BaseDate:R} is not a trading day of {calendar.Name} ({reason}). The next is {calendar.OnOrAfter(terms.BaseDate):R}."
            );
        }

        string known = market.UniverseNames.Any()
            ? $" The ledger has: {Words.Some([.. market.UniverseNames], 20)}."
            : "";
        string[] notes =
        [
            .. terms
                .Rulebook.Universes.Where(name =>
                    ParentIndex.IdIn(name) is null
                    && market.FindUniverse(name)?.Members(terms.BaseDate).Count is null or 0
                )
                .Select(name =>
                    $"The universe {name} has no members on {terms.BaseDate:R} yet; import them before you calculate.{known}"
                ),
        ];
        events.Add(new(Streams.Index(command.Id), new IndexCreated(terms.BaseDate, command.Source, rulebook.Text)));
        return new(new(command.Id, terms.BaseDate, notes), events)
        {
            Watches = [StreamRange.Under(Streams.Indices), StreamRange.Under(Streams.AdoptedCalendars)],
        };
    }

    /// <summary>A series that warms up starts, unless it says otherwise, on the first day that it can.</summary>
    private static RulebookFile Following(RulebookFile series, IndexRecord underlying, MarketData market)
    {
        series.Rulebook.CheckUnderlying(underlying.Rulebook);
        if (series.Rulebook.WarmUpDays is not (> 0 and var days))
            return series.Following(underlying.Rulebook);

        var calendar = market.Calendar(underlying.Rulebook.Calendar);
        string needs = $"This series needs {Words.Count(days, "daily return")} of {underlying.Id} by its base date";
        var earliest = underlying
            .Terms.DaysAfter(underlying.Created.Date, Dates.End, calendar)
            .Skip(days - 1)
            .Cast<LocalDate?>()
            .FirstOrDefault()
            is { } day
            ? calendar.OnOrAfter(day)
            : throw new RefusalException($"{needs}, and {underlying.Id} ceases before it has them.");
        if (series.Rulebook.BaseDate < earliest)
            throw new RefusalException($"{needs}. Give a --base-date of {earliest:R} or later, or none.");
        return series.With(null, series.Rulebook.BaseDate ?? earliest, null).Following(underlying.Rulebook);
    }
}
