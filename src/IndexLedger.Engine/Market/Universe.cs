namespace IndexLedger.Engine.Market;

/// <summary>A stay in a universe.</summary>
/// <param name="Added">The first day in.</param>
/// <param name="Removed">The first day out.</param>
public sealed record Spell(string Id, LocalDate Added, LocalDate? Removed);

/// <summary>Who is in a parent index or a list, by date.</summary>
public sealed class Universe
{
    // Each security's spells, the latest first.
    private readonly Dictionary<string, Spell[]> spells = [];
    private readonly Dictionary<LocalDate, List<string>> changesByDate = [];
    private readonly Lazy<string[]> everyMember;

    public Universe(IEnumerable<Spell> all)
    {
        foreach (var spell in all)
            Add(spell);
        everyMember = new(() => [.. spells.Keys.Order(StringComparer.Ordinal)]);
    }

    public bool Contains(string id, LocalDate date) =>
        LatestSpell(id, date) is { } spell && (spell.Removed is null || date < spell.Removed);

    /// <summary>In ordinal order.</summary>
    public IReadOnlyList<string> Members(LocalDate date) => Array.FindAll(everyMember.Value, id => Contains(id, date));

    /// <summary>The latest spell that has begun decides, so overlapping spells cannot hide a removal.</summary>
    internal Spell? LatestSpell(string id, LocalDate date)
    {
        foreach (var spell in spells.GetValueOrDefault(id, []))
        {
            if (spell.Added <= date)
                return spell;
        }
        return null;
    }

    /// <summary>Those whose membership may differ between two dates.</summary>
    internal IEnumerable<string> ChangedBetween(LocalDate previous, LocalDate date) =>
        Dates.Between(previous, date).SelectMany(day => changesByDate.GetValueOrDefault(day) ?? []);

    private void Add(Spell spell)
    {
        Spell[] ofSecurity = [spell, .. spells.GetValueOrDefault(spell.Id, [])];
        bool isOutOfOrder = ofSecurity.Length > 1 && ofSecurity[1].Added > spell.Added;
        if (isOutOfOrder)
            Array.Sort(ofSecurity, (a, b) => b.Added.CompareTo(a.Added));
        spells[spell.Id] = ofSecurity;

        changesByDate.GetOrAdd(spell.Added).Add(spell.Id);
        if (spell.Removed is { } removed)
            changesByDate.GetOrAdd(removed).Add(spell.Id);
    }
}
