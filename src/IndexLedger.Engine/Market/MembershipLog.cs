using IndexLedger.Engine.Facts;

namespace IndexLedger.Engine.Market;

/// <summary>What was stated and withdrawn about one universe's members, in order.</summary>
internal sealed class MembershipLog
{
    private readonly List<Entry> entries = [];

    /// <summary>A universe whose every member was withdrawn is none.</summary>
    public bool HasMembers
    {
        get
        {
            bool hasWithdrawals = entries.Exists(entry => entry.IsWithdrawn);
            return hasWithdrawals ? Spells().Any() : entries.Exists(entry => entry.Fact is MemberAdded);
        }
    }

    public void State(Fact fact) => entries.Add(new Entry(fact, IsWithdrawn: false));

    public void Withdraw(Fact fact) => entries.Add(new Entry(fact, IsWithdrawn: true));

    public IEnumerable<Spell> Spells()
    {
        Dictionary<SpellKey, MemberAdded> additions = new(entries.Count);
        Dictionary<SpellKey, MemberRemoved> removals = [];
        foreach (var (fact, isWithdrawn) in entries)
        {
            if (fact is MemberAdded added)
                Apply(additions, new SpellKey(added.Id, added.Date), added, isWithdrawn);
            else if (fact is MemberRemoved removed)
                Apply(removals, new SpellKey(removed.Id, removed.Added), removed, isWithdrawn);
        }
        foreach (var (key, addition) in additions)
        {
            var removal = removals.GetValueOrDefault(key);
            yield return new Spell(key.Id, key.Added, removal?.Date)
            {
                AdditionAnnounced = addition.Announced,
                RemovalAnnounced = removal?.Announced,
            };
        }
    }

    private static void Apply<T>(Dictionary<SpellKey, T> inForce, SpellKey key, T fact, bool isWithdrawn)
    {
        if (isWithdrawn)
            inForce.Remove(key);
        else
            inForce[key] = fact;
    }

    private readonly record struct Entry(Fact Fact, bool IsWithdrawn);

    private readonly record struct SpellKey(string Id, LocalDate Added);
}
