using System.Runtime.InteropServices;

namespace IndexLedger.Engine.Market;

/// <summary>Who is in a parent index or a list, by date.</summary>
public sealed class Universe
{
    // Each security's spells, the latest first.
    private readonly Dictionary<string, Spell[]> spells = [];
    private readonly Dictionary<LocalDate, List<string>> changes = [];
    private readonly Lazy<string[]> everyone;

    public Universe(IEnumerable<Spell> all)
    {
        foreach (var spell in all)
        {
            ref var own = ref CollectionsMarshal.GetValueRefOrAddDefault(spells, spell.Id, out _);
            own = [spell, .. own ?? []];
            if (own.Length > 1 && own[1].Added > spell.Added)
                Array.Sort(own, (a, b) => b.Added.CompareTo(a.Added));
            Note(spell.Added, spell.Id);
            if (spell.Removed is { } removed)
                Note(removed, spell.Id);
        }
        everyone = new(() => [.. spells.Keys.Order(StringComparer.Ordinal)]);

        void Note(LocalDate date, string id) =>
            (CollectionsMarshal.GetValueRefOrAddDefault(changes, date, out _) ??= []).Add(id);
    }

    public bool Contains(string id, LocalDate date) => LatestSpell(id, date) is { } spell && !(spell.Removed <= date);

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

    /// <summary>In ordinal order.</summary>
    public IReadOnlyList<string> Members(LocalDate date) => Array.FindAll(everyone.Value, id => Contains(id, date));

    /// <summary>Those whose membership on <paramref name="date"/> may differ from that on <paramref name="previous"/>.</summary>
    internal IEnumerable<string> Touched(LocalDate previous, LocalDate date) =>
        new DateInterval(previous.PlusDays(1), date).SelectMany(day => changes.GetValueOrDefault(day) ?? []);
}

/// <param name="Added">The first day in.</param>
/// <param name="Removed">The first day out.</param>
public sealed record Spell(string Id, LocalDate Added, LocalDate? Removed);
