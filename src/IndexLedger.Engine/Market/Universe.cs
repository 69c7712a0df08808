namespace IndexLedger.Engine.Market;

/// <summary>Who is in a parent index or a list, by date.</summary>
public sealed class Universe
{
    private readonly ILookup<string, Spell> spells;
    private readonly ILookup<LocalDate, string> changes;
    private readonly string[] everyone;

    public Universe(IReadOnlyCollection<Spell> all)
    {
        spells = all.OrderByDescending(spell => spell.Added).ToLookup(spell => spell.Id);
        everyone = [.. spells.Select(security => security.Key).Order(StringComparer.Ordinal)];
        changes = all.SelectMany(spell => new[] { (Date: spell.Added, spell.Id), (Date: spell.Removed ?? Dates.End, spell.Id) })
            .ToLookup(change => change.Date, change => change.Id);
    }

    public bool Contains(string id, LocalDate date) => LatestSpell(id, date) is { } spell && !(spell.Removed <= date);

    /// <summary>The latest spell that has begun decides, so overlapping spells cannot hide a removal.</summary>
    internal Spell? LatestSpell(string id, LocalDate date)
    {
        foreach (var spell in spells[id])
        {
            if (spell.Added <= date) return spell;
        }
        return null;
    }

    /// <summary>In ordinal order.</summary>
    public IReadOnlyList<string> Members(LocalDate date) => Array.FindAll(everyone, id => Contains(id, date));

    /// <summary>Those whose membership on <paramref name="date"/> may differ from that on <paramref name="previous"/>.</summary>
    internal IEnumerable<string> Touched(LocalDate previous, LocalDate date) =>
        new DateInterval(previous.PlusDays(1), date).SelectMany(day => changes[day]);
}

/// <param name="Added">The first day in.</param>
/// <param name="Removed">The first day out.</param>
public sealed record Spell(string Id, LocalDate Added, LocalDate? Removed);
