using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;
using IndexLedger.Ledger.Facts;

namespace IndexLedger.Ledger.Importing;

/// <summary>A whole list of members, such as a fund's holdings, ends the spell of whoever was in and is not on it.</summary>
internal static class MemberLists
{
    public static async Task<FactSet> WithDeparturesAsync(InputRead input, LedgerView view)
    {
        if (input.Lists.Count == 0)
            return input.Facts;
        var recorded = await FactChanges
            .KnownByStreamAsync(view, Markets.StreamsOf(FactKind.Members))
            .SelectMany(stream => stream.Known.Values)
            .Select(known => known.Fact)
            .ToListAsync(view.Cancellation);
        var (recordedAdditions, all) = (
            recorded.OfType<MemberAdded>().ToHashSet(),
            recorded.Concat(input.Facts.Others).ToList()
        );
        var ends = all.OfType<MemberRemoved>()
            .GroupBy(end => new MemberAdded(end.Added, end.Universe, end.Id))
            .ToDictionary(spell => spell.Key, spell => spell.Last().Date);
        var listed = input.Lists.Select(list => (list.Universe, list.Date)).ToHashSet();
        List<Fact> departures = [];
        foreach (var list in input.Lists)
        {
            // A later list that is already recorded did not know of this one's members, and so ended none of their spells.
            if (
                list.Ids.Any(id => !recordedAdditions.Contains(new(list.Date, list.Universe, id)))
                && recordedAdditions
                    .Where(added =>
                        added.Universe == list.Universe
                        && added.Date > list.Date
                        && !listed.Contains((added.Universe, added.Date))
                    )
                    .MinBy(added => added.Date)
                    is { } later
            )
            {
                throw new RefusalException(
                    $"Nothing was recorded: the list of {list.Universe} is of {list.Date:R}, and the ledger has additions to it on {later.Date:R}. "
                        + "Import this list together with the later ones, or give the change as spells (universe, id, added, removed)."
                );
            }
            var latestSpells = all.OfType<MemberAdded>()
                .Where(added =>
                    added.Universe == list.Universe && added.Date < list.Date && !list.Ids.Contains(added.Id)
                )
                .OrderByDescending(added => added.Date)
                .DistinctBy(added => added.Id);
            foreach (
                var spell in latestSpells
                    .Where(spell => ends.GetValueOrDefault(spell, Dates.End) > list.Date)
                    .OrderBy(spell => spell.Id, StringComparer.Ordinal)
            )
            {
                departures.Add(new MemberRemoved(ends[spell] = list.Date, spell.Universe, spell.Id, spell.Date));
            }
        }
        var replaced = departures.Select(departure => departure.Key()).ToHashSet();
        return input.Facts with
        {
            Others =
            [
                .. input.Facts.Others.Where(fact => fact is not MemberRemoved || !replaced.Contains(fact.Key())),
                .. departures,
            ],
        };
    }
}
