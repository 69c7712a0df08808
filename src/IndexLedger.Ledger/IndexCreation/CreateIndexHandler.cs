using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Levels;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.IndexCreation;

public static class CreateIndexHandler
{
    private const int UniversesListed = 20;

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
                $"'{command.Id}' cannot be an index id. "
                    + "Use up to 64 letters, digits, dots, hyphens and underscores, starting with a letter or digit."
            );
        }
        IndexIdentity.CheckName(command.Name);
        return ledger.WriteAsync(command.Actor, view => DecideAsync(command, view, ledger.Clock), cancellation);
    }

    private static async Task<Decision<IndexReady>> DecideAsync(CreateIndex command, LedgerView view, IClock clock)
    {
        var now = clock.GetCurrentInstant();
        LedgerView Supposing(List<PendingEvent> pending) => view.With(pending, command.Actor.Name, now);

        List<PendingEvent> events = [.. await CalendarAdoption.MissingAsync(view)];
        var replaced = command.Replaces ? await IndexRecord.FindAsync(view, command.Id) : null;
        if (replaced is not null)
            events.Add(await RetireIndexHandler.RetirementAsync(view, replaced, "It is replaced."));

        var (created, notes, hasMembers) = await DefineAsync(command, Supposing(events), now);
        events.Add(new PendingEvent(Streams.Index(command.Id), created));

        var withIndex = Supposing(events);
        var index = await IndexRecord.GetAsync(withIndex, command.Id);
        var rehearsal = hasMembers ? await Rehearsal.HoldAsync(withIndex, index) : null;
        if (rehearsal?.Warning is { } warning)
            notes.Add(warning);

        if (index.Rulebook.TakeOver is not null)
            notes.AddRange(await NotesOnTakeOverAsync(index.Rulebook, rehearsal?.Levels, view));

        var ready = new IndexReady(command.Id, created.Date, notes)
        {
            Name = index.Rulebook.Name,
            LaunchDate = index.Rulebook.LaunchDate ?? created.Date,
            Replaces = replaced is not null,
            FirstReview = command.DryRun ? rehearsal?.Review : null,
        };
        return new Decision<IndexReady>(ready, command.DryRun ? [] : events)
        {
            Watches = [.. RetireIndexHandler.Watches(command.Id), StreamRange.Under(Streams.AdoptedCalendars)],
        };
    }

    /// <param name="view">With every shipped calendar, and without an index that is replaced.</param>
    private static async Task<Definition> DefineAsync(CreateIndex command, LedgerView view, Instant now)
    {
        var indices = await IndexRecord.AllAsync(view);
        RequireNewId(command.Id, indices);
        var market = await Markets.LoadAsync(view, [.. Markets.CalendarStreams, .. Markets.UniverseStreams]);
        var underlying = command.Rulebook.Rulebook.Underlying is { } id ? await IndexRecord.GetAsync(view, id) : null;

        var (file, notes) = IndexIdentity.Settle(command, underlying?.Rulebook);
        bool statesLaunch = file.Rulebook.LaunchDate is not null;
        file = await NewRulebook.SettleAsync(file, view, market);
        // A series is not live because its underlying was.
        if (underlying is not null && !statesLaunch)
            file = file.Without("launch_date");

        var terms = new IndexTerms(file.Rulebook);
        var today = IndexIdentity.DayOfCreation(now, market.Calendar(file.Rulebook.Calendar).Zone);
        var created = new IndexCreated(terms.BaseDate, command.Source, file.Text)
        {
            LaunchDate = statesLaunch ? null : LocalDate.Max(today, terms.BaseDate),
        };
        var ofEmptyUniverses = NotesOnEmptyUniverses(terms, market).ToList();
        return new Definition(created, [.. notes, .. ofEmptyUniverses], HasMembers: ofEmptyUniverses.Count == 0);
    }

    /// <param name="first">Null where the base date cannot be calculated yet.</param>
    private static async Task<List<string>> NotesOnTakeOverAsync(Rulebook rulebook, IndexLevels? first, LedgerView view)
    {
        if (first is null)
            return [];

        var notes = new Inheritance(rulebook, await ImportedLevels.LoadAsync(view)).Check(first);
        return
        [
            $"It starts from {first.PriceReturn:N2} in price return, {first.TotalReturn:N2} in total return and "
                + $"{first.NetReturn:N2} in net return.",
            .. notes,
        ];
    }

    // Ids name folders of subscriber files, and some file systems ignore case.
    private static void RequireNewId(string id, List<IndexRecord> indices)
    {
        if (indices.Find(index => index.Id.Equals(id, StringComparison.OrdinalIgnoreCase)) is not { } existing)
            return;
        throw new RefusalException(
            $"There is already an index '{existing.Id}'. Choose another id, or give --replace if it never published."
        );
    }

    private static IEnumerable<string> NotesOnEmptyUniverses(IndexTerms terms, MarketData market)
    {
        string[] knownNames = [.. market.UniverseNames];
        string known = knownNames.Length > 0 ? $" The ledger has: {Words.Some(knownNames, UniversesListed)}." : "";
        if (
            terms.Rulebook.StartingBaskets is { } baskets
            && market.Baskets.GetValueOrDefault(baskets)?.Latest(terms.BaseDate, terms.BaseDate) is null
        )
        {
            string names =
                market.Baskets.Count > 0
                    ? " The ledger has: "
                        + $"{Words.Some([.. market.Baskets.Keys.Order(StringComparer.Ordinal)], UniversesListed)}."
                    : "";
            yield return $"There is no basket {baskets} by {terms.BaseDate:R} yet; import it before you "
                + $"calculate.{names}";
        }

        foreach (
            string name in terms.Rulebook.Universes.Where(name =>
                ParentIndex.IdIn(name) is null && !terms.Rulebook.FollowsBaskets
            )
        )
        {
            bool hasMembers = market.FindUniverse(name)?.Members(terms.BaseDate).Count > 0;
            if (hasMembers)
                continue;
            yield return $"The universe {name} has no members on {terms.BaseDate:R} yet; "
                + $"import them before you calculate.{known}";
        }
    }

    private sealed record Definition(IndexCreated Created, List<string> Notes, bool HasMembers);
}
