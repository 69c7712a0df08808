using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Finds the security that one naming means on one day. A permanent id beats a ticker.</summary>
internal sealed class SecurityLookup(SecurityMaster master, Naming naming, LocalDate rowDate)
{
    private readonly LocalDate date = naming.TickersOn ?? rowDate;

    /// <summary>Whether a security on another exchange is another listing, and not one that has moved.</summary>
    public bool KeepsToVenue { get; init; } = naming.Role == NamingRole.Uses;

    private string OnDate => date == Dates.End ? "" : $" on {date:R}";

    public Found Find()
    {
        if (naming.Defines)
            return new Found(master.Kept(naming.Lead.Value));
        if (naming.VendorScheme is { } scheme && HoldersOf(naming.Lead with { Scheme = scheme }) is [_, ..] holders)
            return Choose(holders, naming.Lead);
        if (naming.HasOwnId)
            return InItsPlace(ByOwnId());
        return naming.Permanent.Any() ? ByPermanentIds() : InItsPlace(ByTicker());
    }

    /// <summary>For a person's question, which may also use a ticker of another day.</summary>
    public List<string> Candidates()
    {
        string text = naming.Lead.Value;
        List<string>[] inOrder =
        [
            Living(HoldersOfTicker(naming.Lead)),
            HoldersOfTicker(naming.Lead),
            HoldersInAnyScheme(text, mayBePermanent: true),
            HoldersOfTickerWithExchange(text),
            OnVenue(master.EverHolders(new Identifier(Identifiers.Ticker, text))),
        ];
        return Array.Find(inOrder, candidates => candidates.Count > 0) ?? [];
    }

    public Found ByPermanentIds()
    {
        var matches = naming
            .Permanent.Select(identifier => (Identifier: identifier, Ids: HoldersOfPermanent(identifier)))
            .Where(match => match.Ids.Count > 0)
            .ToList();
        if (matches.Count == 0)
            return Found.None;

        var common = matches[0].Ids.FindAll(id => matches.TrueForAll(match => match.Ids.Contains(id)));
        if (common.Count > 0)
            return Choose(common, matches[0].Identifier);
        var other = matches.Find(match => !match.Ids.Contains(matches[0].Ids[0]));
        return Disagreement(matches[0].Identifier, matches[0].Ids[0], other.Identifier, other.Ids[0]);
    }

    /// <summary>By what is not permanent: a ticker, a RIC, or a text that could be anything.</summary>
    public Found ByTicker()
    {
        var passing = naming.Deciding.Where(identifier =>
            !identifier.IsPermanent && identifier.Scheme != Identifier.OwnId
        );
        // A RIC says which exchange it is of.
        foreach (var identifier in passing.OrderBy(identifier => identifier.Scheme != Identifiers.Ric))
        {
            if (ByText(identifier) is { IsNone: false } found)
                return found;
        }
        return Found.None;
    }

    /// <summary>
    /// Where nothing is found: why the lead, which others have on other days, is no new security's id.
    /// </summary>
    public Found AtOtherTimes()
    {
        var (scheme, text) = naming.Lead;
        var held = new Identifier(
            scheme is Identifier.OwnId or Identifier.Unstated ? Identifiers.Ticker : scheme,
            text
        );
        if (OnVenue(master.EverHolders(held)) is not [var holder, ..])
            return Found.None;
        return Found.Unclear(
            $"{held} is that of {master.Describe(holder, date)} on other days, but "
                + $"not{(OnDate == "" ? " now" : OnDate)}. "
                + "If the file uses the tickers of one day throughout, give --tickers-on DATE. "
                + "Otherwise import a securities row (id, ticker, from) that says whose it is."
        );
    }

    /// <summary>Unless the row puts the security on another exchange, or with no exchange in another country.</summary>
    private Found InItsPlace(Found found)
    {
        if (found.Id is not { } id || naming.Role != NamingRole.Uses)
            return found;

        string? venue = naming.Venue is null ? null : master.VenueOf(id, date);
        bool isAbroad =
            venue is null
            && naming.Country?.Length == 2
            && master.CountryOf(id, date) is { Length: 2 } country
            && country != naming.Country;
        if (!isAbroad && !Venues.Differ(venue, naming.Venue))
            return found;
        return Found.Unclear(
            $"the row puts {naming.Lead.Value} in {(isAbroad ? naming.Country : naming.Exchange)}, which is not "
                + $"where {master.Describe(id, date)} is. "
                + "Import the other security with its ticker and place; or, if the column does not say which "
                + "security it is, name it in --ignore."
        );
    }

    private Found ByOwnId()
    {
        var byId = ByText(naming.Lead);
        if (naming is { Others: [], MayBeRowNumber: false })
            return byId;

        var byOthers = ByPermanentIds();
        if (byOthers.IsNone && naming.MayBeRowNumber)
            byOthers = ByTicker();

        if (byId.Id is { } id && byOthers.Id is { } otherId && id != otherId)
        {
            var identifier = naming.Permanent.Concat(naming.Others).First();
            // Listings of one share have one ISIN.
            bool sharesIt = identifier.IsPermanent && master.EverHolders(identifier).Contains(id);
            return sharesIt ? byId : Disagreement(naming.Lead, id, identifier, otherId);
        }
        if (!byId.IsNone || !byOthers.IsNone || !naming.MayBeRowNumber)
            return byId.IsNone ? byOthers : byId;
        return Found.Unclear(
            "the column id counts the rows, and the ledger has no such ids. "
                + "Say which column names the securities, as in --map id=symbol, or --map id=id."
        );
    }

    private Found ByText(Identifier identifier)
    {
        var (scheme, text) = identifier;
        bool couldBeAnything = scheme is Identifier.OwnId or Identifier.Unstated;
        bool isKnownId = master.Knows(text) && (scheme == Identifier.OwnId || OnVenue([text]).Count > 0);
        var ticker = new Identifier(Identifiers.Ticker, text);
        if (couldBeAnything && isKnownId)
            return ByKnownId(identifier, rivals: Living(OnVenue(master.Holders(ticker, date))));

        var holders =
            couldBeAnything || scheme == Identifiers.Ticker ? HoldersOfTicker(identifier) : HoldersOf(identifier);
        if (holders.Count == 0 && isKnownId)
            return new Found(master.Kept(text));
        if (holders.Count == 0 && (couldBeAnything || scheme == Identifiers.Ticker))
            holders = HoldersInAnyScheme(text, mayBePermanent: couldBeAnything);
        if (holders.Count == 0)
            holders = HoldersOfTickerWithExchange(text);
        return Choose(holders, couldBeAnything ? ticker : identifier);
    }

    /// <param name="rivals">Those that have the id as their ticker.</param>
    private Found ByKnownId(Identifier identifier, List<string> rivals)
    {
        string id = master.Kept(identifier.Value);
        if (rivals.Count == 0 || rivals.Contains(id))
            return new Found(id);
        if (master.HasEnded(id, date))
            return Choose(rivals, identifier);
        if (identifier.Scheme == Identifier.OwnId)
            return new Found(id);
        return Found.Unclear(
            $"{identifier} is the id of {master.Describe(id, date)} and{OnDate} the ticker of "
                + $"{master.Describe(rivals[0], date)}. Give --id-type id or --id-type ticker."
        );
    }

    /// <summary>A security with no ticker goes by its id, in any spelling but in a column of ids.</summary>
    private List<string> HoldersOfTicker(Identifier identifier)
    {
        string text = identifier.Value;
        var holders = master.Holders(new Identifier(Identifiers.Ticker, text), date);
        if (identifier.Scheme == Identifier.OwnId)
            return OnVenue(holders);

        var namesakes = master.IdsSpelled(text).Where(id => master.Attribute(id, Identifiers.Ticker, date) is null);
        return OnVenue(holders.Concat(namesakes.Contains(text) ? [text] : namesakes));
    }

    private List<string> HoldersOf(Identifier identifier)
    {
        bool passesOn = identifier.Scheme is Identifiers.Ticker or Identifiers.Ric;
        var current = OnVenue(master.Holders(identifier, date));
        return current.Count > 0 || passesOn ? current : OnVenue(master.EverHolders(identifier));
    }

    private List<string> HoldersOfPermanent(Identifier identifier)
    {
        var holders = master.EverHolders(identifier).ToList();
        if (master.Knows(identifier.Value) && master.Nearest(identifier.Value, identifier.Scheme, date) is null)
            holders.Add(identifier.Value);
        var current = holders.Intersect(master.Holders(identifier, date)).ToList();

        foreach (var candidates in new[] { current, holders })
        {
            if (OnVenue(candidates) is [_, ..] onVenue)
                return onVenue;
        }
        return KeepsToVenue ? [] : [.. holders.Select(master.Kept).Distinct()];
    }

    private List<string> HoldersInAnyScheme(string text, bool mayBePermanent)
    {
        string[] schemes = mayBePermanent ? [Identifiers.Ric, .. Identifiers.Permanent] : [Identifiers.Ric];
        return [.. schemes.SelectMany(scheme => HoldersOf(new Identifier(scheme, text))).Distinct()];
    }

    private List<string> HoldersOfTickerWithExchange(string text)
    {
        if (Venues.Split(text) is not var (ticker, venue))
            return [];
        var holders = HoldersOfTicker(new Identifier(Identifiers.Ticker, ticker));
        return holders.FindAll(id => master.VenueOf(id, date) == venue);
    }

    private List<string> OnVenue(IEnumerable<string> ids)
    {
        var kept = ids.Select(master.Kept).Distinct();
        return [.. kept.Where(id => naming.Venue is null || !Venues.Differ(naming.Venue, master.VenueOf(id, date)))];
    }

    private List<string> Living(List<string> ids) => ids.FindAll(id => !master.HasEnded(id, date));

    private Found Choose(List<string> candidates, Identifier identifier)
    {
        static List<string> Prefer(List<string> all, List<string> better) => better.Count > 0 ? better : all;

        if (candidates.Count > 1)
            candidates = Prefer(candidates, Living(candidates));
        if (candidates.Count > 1 && naming.Venue is not null)
            candidates = Prefer(candidates, candidates.FindAll(id => master.VenueOf(id, date) == naming.Venue));
        if (candidates.Count > 1 && naming.Country is not null)
        {
            candidates = Prefer(candidates, candidates.FindAll(id => master.CountryOf(id, date) == naming.Country));
        }
        if (candidates.Count <= 1)
            return new Found(candidates.FirstOrDefault());

        var both = candidates.Order(StringComparer.Ordinal).Select(id => master.Describe(id, date));
        return Found.Unclear(
            $"{identifier} could be {string.Join(" or ", both)}{OnDate}. Add a column of exchanges or permanent ids. "
                + "If it has passed from one to the other, import the delisting or the new ticker; "
                + "if they are one security, run 'indexledger join'."
        );
    }

    private Found Disagreement(Identifier one, string oneId, Identifier other, string otherId) =>
        Found.Unclear(
            $"{one} is {master.Describe(oneId, date)}, but {other} on the same row is "
                + $"{master.Describe(otherId, date)}. "
                + "Choose a column with --map id=COLUMN; or, if they are one security, run 'indexledger join'."
        );
}
