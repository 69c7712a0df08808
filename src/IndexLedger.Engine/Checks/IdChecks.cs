using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Checks;

/// <summary>A use of an id over some days.</summary>
/// <param name="What">As it follows the id in a sentence: "has closes".</param>
public readonly record struct Mention(string Id, LocalDate Date, LocalDate Through, string What);

internal static class IdChecks
{
    /// <param name="priced">The ids with closes. They stand in for the list of securities where the ledger has none.</param>
    public static void Run(
        MarketData market,
        IEnumerable<Mention> mentions,
        HashSet<string> priced,
        FindingList findings
    )
    {
        var described = market
            .Securities.Where(security => security.Attributes.Count > 0)
            .Select(security => security.Id)
            .ToHashSet();
        var known = described.Count > 0 ? described : priced;
        var bySpelling = new Lazy<ILookup<string, string>>(() =>
            known.Order(StringComparer.Ordinal).ToLookup(Spelling)
        );
        foreach (var (id, date, through, what) in mentions.DistinctBy(mention => mention.Id))
        {
            if (id == Basket.CashId)
            {
                Report(
                    FindingKind.ReservedId,
                    $"{id} {what}, but that is the id of an index's cash line. Give the security another id, and keep {id} as its ticker."
                );
            }

            if (known.Count == 0 || known.Contains(id))
                continue;
            Report(
                FindingKind.UnknownId,
                $"{id} {what}, but {(described.Count > 0 ? "is in no securities file" : "no closes")}."
                    + (bySpelling.Value[Spelling(id)].FirstOrDefault() is { } like ? $" Is it {like}?" : "")
            );

            void Report(FindingKind kind, string text) => findings.Add(new(date, id, kind, text) { Through = through });
        }
    }

    // Vendors write BRK.B, BRK-B and BRKB, and a spreadsheet turns 0700 into 700.
    private static string Spelling(string id) =>
        string.Concat(id.Where(char.IsLetterOrDigit)).TrimStart('0').ToUpperInvariant();
}
