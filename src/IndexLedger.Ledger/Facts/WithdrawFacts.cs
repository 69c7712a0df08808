using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;

namespace IndexLedger.Ledger.Facts;

/// <summary>Names recorded facts. What is left out matches anything.</summary>
/// <param name="Subject">The security, currency, series, country or calendar.</param>
/// <param name="Date">The date of the fact; for a membership, the day it was added or removed.</param>
/// <param name="Detail">The action's type or id, the field, the attribute, the universe, or the tick's time.</param>
public sealed record FactSelector(FactKind Kind, string Subject, LocalDate? Date = null, string? Detail = null)
{
    internal StreamRange[] Ranges =>
        (Kind, Date) switch
        {
            (FactKind.Actions, _) => [.. Markets.Of(Kind), StreamRange.Under(Streams.Dividends)],
            (FactKind.Closures, _) => [StreamRange.Under(Streams.AdoptedCalendars), .. Markets.Of(Kind)],
            (FactKind.Ticks, { } date) => [Streams.Ticks(date.PlusDays(-1), date.PlusDays(1))],
            (FactKind.Prices or FactKind.Fields, { } date) => [StreamRange.Only(Streams.Of(Kind, date))],
            _ => Markets.Of(Kind),
        };

    internal bool Matches(Fact fact) =>
        fact.Key() is var key
        && key.Kind == Kind
        && key.Subject == Subject
        && (Date is null || key.Date == Date || fact.Date == Date || (fact is Tick && Detail is not null))
        && (
            Detail is null
            || fact switch
            {
                CorporateAction action => Detail == action.ActionId
                    || Detail == action.Other
                    || Words.Parse<ActionType>(Detail) == action.Type,
                MemberAdded added => Detail == added.Universe,
                MemberRemoved removed => Detail == removed.Universe,
                Tick tick => tick.Time == KnownAt.Moment(Detail),
                _ => key.Detail.Equals(Detail, StringComparison.OrdinalIgnoreCase),
            }
        );
}

/// <summary>Cancels recorded facts: those that a selector names, or those that some files state.</summary>
/// <param name="All">Needed where the selector matches more than one.</param>
public sealed record WithdrawFacts(
    Actor Actor,
    FactSelector? Selector,
    FactSet? Stated,
    string Reason,
    bool All = false,
    bool DryRun = false
);

public static class WithdrawFactsHandler
{
    public static Task<Recorded<ImportResult>> Handle(
        WithdrawFacts command,
        LedgerStore ledger,
        Outbox outbox,
        CancellationToken cancellation
    )
    {
        command.Actor.MustBe(Role.Operator, "withdraw facts");
        UserText.Require(command.Reason, "reason");
        var recording = new Recording(command.Actor, [], command.Reason, command.DryRun, ledger.Clock);
        return ledger.WriteAsync(
            command.Actor,
            async view =>
            {
                var found = command.Selector is { } selector
                    ? await FindAsync(selector, command.All, view)
                    : await FindAsync(command.Stated ?? new([], []), view);
                return await recording.DecideAsync(
                    new(
                        new([], []),
                        found.ConvertAll(known => new Correction(known.Fact, null, known.Position)),
                        [],
                        0
                    ),
                    [],
                    view
                );
            },
            cancellation,
            outbox
        );
    }

    private static async Task<List<KnownFact>> FindAsync(FactSelector selector, bool all, LedgerView view)
    {
        // Folded across streams, since the withdrawal of a shipped closure lies in another stream than the closure.
        Dictionary<FactKey, KnownFact> known = [];
        await foreach (var recorded in view.Read(new(selector.Ranges, ByStream: true)))
        {
            foreach (
                var (key, fact) in FactEvents
                    .Changes(recorded.Data)
                    .Where(change => change.Key.Subject == selector.Subject)
            )
            {
                if (fact is null)
                    known.Remove(key);
                else
                    known[key] = new(fact, recorded.Position);
            }
        }
        List<KnownFact> found = [.. known.Values.Where(entry => selector.Matches(entry.Fact))];
        if (found.Count == 0)
        {
            throw new NotFoundException(
                $"The ledger holds no such fact among the {Words.Name(selector.Kind)} of {selector.Subject}."
            );
        }
        // A spell's end goes with its start.
        bool isOneSpell =
            found is [{ Fact: MemberAdded or MemberRemoved } one, var other]
            && (one.Fact.Key() with { Detail = "" }) == (other.Fact.Key() with { Detail = "" })
            && one.Fact.GetType() != other.Fact.GetType();
        return found.Count == 1 || all || isOneSpell
            ? found
            : throw new RefusalException(
                $"{found.Count} facts match: {Words.Some([.. found.Select(entry => entry.Fact.Topic())], 5)}. Narrow it with --date or --detail, or give --all."
            );
    }

    private static async Task<List<KnownFact>> FindAsync(FactSet stated, LedgerView view)
    {
        var wanted = stated.All().ToDictionary(fact => fact.Key());
        var found = await FactChanges
            .KnownByStreamAsync(view, [.. wanted.Values.Select(Streams.Of).Distinct().Select(StreamRange.Only)])
            .SelectMany(stream =>
                stream.Known.Where(entry => wanted.ContainsKey(entry.Key)).Select(entry => entry.Value)
            )
            .ToListAsync(view.Cancellation);
        var absent = wanted
            .Keys.Except(found.Select(known => known.Fact.Key()))
            .Select(key => wanted[key].Topic())
            .ToList();
        return absent.Count == 0
            ? found
            : throw new NotFoundException($"Nothing was withdrawn: the ledger does not hold {Words.Some(absent, 5)}.");
    }
}
