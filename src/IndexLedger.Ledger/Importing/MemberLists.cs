using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>
/// A whole list of members, such as a fund's holdings, ends the spell of whoever was in and is not on it.
/// </summary>
internal static class MemberLists
{
    public static async Task<FactSet> WithDeparturesAsync(InputRead input, LedgerView view)
    {
        if (input.Lists.Count == 0)
            return input.Facts;

        var recorded = await KnownFacts
            .ReadAsync(view, Markets.StreamsOf(FactKind.Members))
            .Select(known => known.Fact)
            .ToListAsync(view.Cancellation);
        RefuseListsOutOfOrder(input.Lists, [.. recorded.OfType<MemberAdded>().Select(Unannounced)]);

        var departures = FindDepartures(input.Lists, [.. recorded, .. input.Facts.Others]);
        var replaced = departures.Select(departure => departure.Key()).ToHashSet();
        var kept = input.Facts.Others.Where(fact => fact is not MemberRemoved || !replaced.Contains(fact.Key()));
        return input.Facts with { Others = [.. kept, .. departures] };
    }

    /// <summary>
    /// A later list that is already recorded did not know of an earlier one's members, and so ended none of their
    /// spells.
    /// </summary>
    private static void RefuseListsOutOfOrder(IReadOnlyList<MemberList> lists, HashSet<MemberAdded> recorded)
    {
        var givenLists = lists.Select(list => (list.Universe, list.Date)).ToHashSet();
        foreach (var list in lists)
        {
            bool addsMembers = list.Ids.Any(id => !recorded.Contains(new MemberAdded(list.Date, list.Universe, id)));
            if (!addsMembers)
                continue;

            var firstLater = recorded
                .Where(added => added.Universe == list.Universe && added.Date > list.Date)
                .Where(added => !givenLists.Contains((added.Universe, added.Date)))
                .MinBy(added => added.Date);
            if (firstLater is not null)
            {
                throw new RefusalException(
                    $"Nothing was recorded: the list of {list.Universe} is of {list.Date:R}, "
                        + $"and the ledger has additions to it on {firstLater.Date:R}. "
                        + "Import this list together with the later ones, "
                        + "or give the change as spells (universe, id, added, removed)."
                );
            }
        }
    }

    /// <param name="facts">Those recorded, then those given.</param>
    private static List<MemberRemoved> FindDepartures(IReadOnlyList<MemberList> lists, List<Fact> facts)
    {
        // A spell is known by the addition that began it.
        Dictionary<MemberAdded, LocalDate> spellEnds = [];
        foreach (var removed in facts.OfType<MemberRemoved>())
            spellEnds[new MemberAdded(removed.Added, removed.Universe, removed.Id)] = removed.Date;

        List<MemberRemoved> departures = [];
        foreach (var list in lists)
        {
            foreach (var spell in LatestSpellsOfUnlisted(list, facts))
            {
                if (spellEnds.GetValueOrDefault(spell, Dates.End) <= list.Date)
                    continue;
                spellEnds[spell] = list.Date;
                departures.Add(new MemberRemoved(list.Date, spell.Universe, spell.Id, Added: spell.Date));
            }
        }
        return departures;
    }

    /// <summary>A spell is the same whether or not its announcement is known.</summary>
    private static MemberAdded Unannounced(MemberAdded added) => added with { Announced = null };

    private static IEnumerable<MemberAdded> LatestSpellsOfUnlisted(MemberList list, List<Fact> facts)
    {
        var earlierSpells = facts
            .OfType<MemberAdded>()
            .Select(Unannounced)
            .Where(added => added.Universe == list.Universe && added.Date < list.Date && !list.Ids.Contains(added.Id));
        var latestOfEach = earlierSpells.OrderByDescending(added => added.Date).DistinctBy(added => added.Id);
        return latestOfEach.OrderBy(added => added.Id, StringComparer.Ordinal);
    }
}
