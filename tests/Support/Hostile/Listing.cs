namespace IndexLedger.TestSupport.Hostile;

/// <summary>
/// Cash or shares that went ex since a security's last close, which that close therefore still holds.
/// </summary>
/// <param name="Value">For one share, in the security's currency.</param>
/// <param name="Child">For a spin-off, the company handed out.</param>
internal sealed record GoneEx(LocalDate Date, HappeningKind Kind, decimal Value, Listing? Child = null);

/// <summary>The true state of one simulated security.</summary>
/// <param name="number">It stays the same under any id.</param>
internal sealed class Listing(int number, string id, string currency)
{
    public int Number => number;

    public string Id { get; set; } = id;

    public string Currency => currency;

    public string Sector => $"Sector {number % Scenario.Anchors}";

    public bool IsAnchor => number < Scenario.Anchors;

    /// <summary>The last close, taken to its theoretical price by every action since.</summary>
    public decimal Price { get; set; }

    /// <summary>The part of <see cref="Price"/> that came from a day on which the index had no level.</summary>
    public decimal LateMove { get; set; }

    public decimal Shares { get; set; }

    public decimal FreeFloat { get; set; } = 1;

    public decimal ReportedShares { get; set; }

    public LocalDate? MemberSince { get; set; }

    public LocalDate? LeftUniverseOn { get; set; }

    public LocalDate LastTrade { get; set; } = LocalDate.MinIsoValue;

    public bool HasTraded => LastTrade > LocalDate.MinIsoValue;

    public decimal LastClose { get; set; }

    /// <summary>It has no trade before this day.</summary>
    public LocalDate ResumesOn { get; set; } = LocalDate.MinIsoValue;

    /// <summary>Whether its vendor repeats the last close, with a volume of 0, while it is suspended.</summary>
    public bool RepeatsClose { get; set; }

    /// <summary>Its price stands still through this day.</summary>
    public LocalDate StillThrough { get; set; } = LocalDate.MinIsoValue;

    public bool HasEnded { get; set; }

    public List<GoneEx> GoneEx { get; private set; } = [];

    /// <summary>One share has become several.</summary>
    public void Dilute(decimal sharesAfter)
    {
        Shares *= sharesAfter;
        LateMove /= sharesAfter;
        GoneEx = GoneEx.ConvertAll(past => past with { Value = past.Value / sharesAfter });
    }

    public Quote Quote(LocalDate today) =>
        new(Number, Currency, Price, LateMove, Shares * FreeFloat)
        {
            Sector = Sector,
            RegularDividends = ValueGoneEx(HappeningKind.Dividend),
            DividendsToday = GoneEx
                .Where(past => past.Kind == HappeningKind.Dividend && past.Date == today)
                .Sum(past => past.Value),
            SpecialDividends = ValueGoneEx(HappeningKind.SpecialDividend),
            Children =
            [
                .. GoneEx.Where(past => past.Child is not null).Select(past => (past.Child?.Id ?? "", past.Value)),
            ],
        };

    private decimal ValueGoneEx(HappeningKind kind) => GoneEx.Where(past => past.Kind == kind).Sum(past => past.Value);
}
