using System.Globalization;
using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;

namespace IndexLedger.TestSupport.Hostile;

/// <summary>Writes down the facts that a data vendor would deliver.</summary>
internal sealed class Vendor(decimal shareScale)
{
    private readonly Dictionary<FactKey, Fact> facts = [];

    public IEnumerable<Fact> Facts => facts.Values;

    public List<Ruling> Rulings { get; } = [];

    /// <summary>To so many digits that no test can tell it from the exact figure.</summary>
    public static decimal Rounded(decimal value) => decimal.Parse($"{value:E13}", NumberStyles.Float);

    public void Add(Fact fact) => facts[fact.Key()] = fact;

    public void Describe(Listing listing)
    {
        bool isAmerican = listing.Currency == "USD";
        (string Name, string Value)[] details =
        [
            ("currency", listing.Currency),
            ("sector", listing.Sector),
            ("exchange", isAmerican ? "XNYS" : "ELSEWHERE"),
        ];
        foreach (var (name, value) in details)
            Add(new SecurityDetail(Dates.Beginning, listing.Id, name, value));
    }

    public void ReportCount(Listing listing, LocalDate date, bool isStale = false)
    {
        if (!isStale)
            listing.ReportedShares = Rounded(listing.Shares);
        Add(new ShareCount(date, listing.Id, listing.ReportedShares * shareScale, listing.FreeFloat));
    }

    public void Join(Listing listing, LocalDate date)
    {
        listing.MemberSince = date;
        Add(new MemberAdded(date, HostileRules.Universe, listing.Id));
    }

    public void Leave(Listing listing, LocalDate date)
    {
        if (listing.MemberSince is not { } since)
            return;

        var removal = new MemberRemoved(date, HostileRules.Universe, listing.Id, since);
        if (since < date)
            Add(removal);
        else
            facts.Remove(new MemberAdded(since, HostileRules.Universe, listing.Id).Key());
        listing.MemberSince = null;
        listing.LeftUniverseOn = date;
    }
}
