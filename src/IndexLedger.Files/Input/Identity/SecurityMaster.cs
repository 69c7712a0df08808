using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>
/// Which securities there are, what each is called from day to day, and when it ended: the ledger's, with what an
/// import adds on top.
/// </summary>
/// <param name="market">With securities and actions. It is only read.</param>
internal sealed class SecurityMaster(MarketData market)
{
    private readonly Dictionary<string, Dictionary<string, Timeline<string>>> changedAttributes = [];
    private readonly Dictionary<string, LocalDate> addedEndings = [];
    private readonly HashSet<string> addedIds = [];

    // Each is built when it is first needed.
    private readonly Dictionary<string, Dictionary<string, List<string>>> holdersByScheme = [];
    private Dictionary<string, List<string>>? idsBySpelling;

    /// <summary>
    /// Those that an index may hold already. It is filled only for a list of holdings with currencies.
    /// </summary>
    public HashSet<string> Members { get; } = [];

    public bool HasIdentifiers => market.IdentifierSchemes.Count > 0;

    private IEnumerable<string> Ids => market.SecuritiesById.Keys.Concat(addedIds);

    public bool Knows(string id) => market.SecuritiesById.ContainsKey(id) || addedIds.Contains(id);

    public void AddId(string id)
    {
        if (Knows(id))
            return;
        addedIds.Add(id);
        idsBySpelling?.GetOrAdd(Identifiers.PlainTicker(id)).Add(id);
    }

    public void Add(SecurityDetail detail)
    {
        AddId(detail.Id);
        if (!changedAttributes.TryGetValue(detail.Id, out var attributes))
        {
            attributes = market[detail.Id].Attributes.ToDictionary(each => each.Key, each => each.Value.Copy());
            changedAttributes[detail.Id] = attributes;
        }
        attributes.GetOrAdd(detail.Name).Set(detail.Date.DayNumber(), detail.Value);
        if (holdersByScheme.TryGetValue(detail.Name, out var holders))
            holders.GetOrAdd(Identifiers.Plain(detail.Name, detail.Value)).Add(detail.Id);
    }

    public void AddEnding(string id, LocalDate exDate)
    {
        AddId(id);
        addedEndings[id] = exDate;
    }

    public string? Attribute(string id, string name, LocalDate date) => TimelineOf(id, name)?.On(date);

    /// <summary>Before the first value, that one: a security is often described long after it began to trade.</summary>
    public string? Nearest(string id, string name, LocalDate date) =>
        Attribute(id, name, date) ?? TimelineOf(id, name)?.Values.FirstOrDefault();

    /// <summary>An attribute's earliest value in the ledger, whatever the import adds.</summary>
    public SecurityDetail? FirstRecorded(string id, string name)
    {
        var timeline = market.SecuritiesById.GetValueOrDefault(id)?.Attributes.GetValueOrDefault(name);
        foreach (var date in timeline?.DatesIn(Dates.Beginning.PlusDays(-1), Dates.End) ?? [])
        {
            if (timeline?.On(date) is { } value)
                return new SecurityDetail(date, id, name, value);
        }
        return null;
    }

    /// <summary>The days from which an attribute has each of its values.</summary>
    public IEnumerable<LocalDate> DatesOf(string id, string name) =>
        TimelineOf(id, name)?.DatesIn(Dates.Beginning.PlusDays(-1), Dates.End) ?? [];

    public string? CountryOf(string id, LocalDate date) =>
        Nearest(id, "country", date) is { } country ? Venues.CountryCode(country) : null;

    public string? VenueOf(string id, LocalDate date) => Venues.Of(Nearest(id, "exchange", date));

    /// <summary>The ex-date of its merger, delisting, bankruptcy or succession.</summary>
    public LocalDate? EndOf(string id) =>
        addedEndings.TryGetValue(id, out var date)
            ? date
            : market.SecuritiesById.GetValueOrDefault(id)?.Ending(Dates.End)?.Date;

    public bool HasEnded(string id, LocalDate date) => EndOf(id) <= date;

    /// <summary>The id that is left after any joins.</summary>
    public string Kept(string id)
    {
        HashSet<string>? passed = null;
        while (Attribute(id, Identifiers.JoinedInto, Dates.End) is { } next)
        {
            passed ??= [];
            if (!passed.Add(id))
                break;
            id = next;
        }
        return id;
    }

    /// <summary>Those that have the identifier at any time.</summary>
    public IEnumerable<string> EverHolders(Identifier identifier)
    {
        bool Holds(string id) =>
            TimelineOf(id, identifier.Scheme)?.Values.Any(value => IsSpelled(identifier, value)) == true;
        return HoldersOf(identifier.Scheme).GetValueOrDefault(identifier.Plain, []).Distinct().Where(Holds);
    }

    public IEnumerable<string> Holders(Identifier identifier, LocalDate date) =>
        EverHolders(identifier).Where(id => IsSpelled(identifier, Attribute(id, identifier.Scheme, date)));

    /// <summary>Those whose own id is a spelling of the ticker.</summary>
    public IReadOnlyList<string> IdsSpelled(string ticker)
    {
        idsBySpelling ??= Ids.GroupBy(Identifiers.PlainTicker).ToDictionary(ids => ids.Key, ids => ids.ToList());
        return idsBySpelling.GetValueOrDefault(Identifiers.PlainTicker(ticker), []);
    }

    /// <summary>Its id, and every identifier that it has had.</summary>
    public IEnumerable<string> NamesOf(string id)
    {
        var schemes = market[id].Attributes.Keys.Where(Identifiers.MayBeOne);
        return schemes.SelectMany(scheme => TimelineOf(id, scheme)?.Values ?? []).Prepend(id);
    }

    /// <summary>With its name, and its exchange where it has one.</summary>
    public string Describe(string id, LocalDate date)
    {
        string?[] details = [Nearest(id, "name", date), Nearest(id, "exchange", date)];
        string text = string.Join(", ", details.OfType<string>().Select(detail => MessageText.Excerpt(detail)));
        return text.Length == 0 ? id : $"{id} ({text})";
    }

    private static bool IsSpelled(Identifier identifier, string? value) =>
        value is not null && Identifiers.Plain(identifier.Scheme, value) == identifier.Plain;

    private Timeline<string>? TimelineOf(string id, string name)
    {
        var attributes = changedAttributes.GetValueOrDefault(id)
            ?? market.SecuritiesById.GetValueOrDefault(id)?.Attributes;
        return attributes?.GetValueOrDefault(name);
    }

    private Dictionary<string, List<string>> HoldersOf(string scheme)
    {
        if (holdersByScheme.TryGetValue(scheme, out var holders))
            return holders;

        holders = [];
        foreach (string id in Ids)
        {
            foreach (string value in TimelineOf(id, scheme)?.Values ?? [])
                holders.GetOrAdd(Identifiers.Plain(scheme, value)).Add(id);
        }
        holdersByScheme[scheme] = holders;
        return holders;
    }
}
