using IndexLedger.Engine.Facts;

namespace IndexLedger.TestSupport.Hostile;

/// <summary>
/// Plays a scenario out. Prices follow their theoretical ex-prices, so the truth is known without the engine.
/// </summary>
internal sealed class TrueMarket
{
    private const int WeekdaysBeforeBase = 2;
    private const double LargestMove = 0.04;

    private readonly Scenario scenario;
    private readonly Dictionary<string, decimal> perUsd = new()
    {
        ["USD"] = 1,
        ["EUR"] = 0.8m,
        ["GBP"] = 0.625m,
    };

    public TrueMarket(Scenario scenario)
    {
        this.scenario = scenario;
        Vendor = new Vendor(scenario.ShareScale);
        Date = Weekday(Scenario.BaseDate, -WeekdaysBeforeBase);
        foreach (var plan in scenario.Stocks)
            List(plan);
        for (int day = -WeekdaysBeforeBase - 1; day < Scenario.Weekdays; day++)
            Play(day);
    }

    public Vendor Vendor { get; }

    /// <summary>From the base date on.</summary>
    public List<TrueDay> Days { get; } = [];

    /// <summary>The day being played.</summary>
    public LocalDate Date { get; private set; }

    public List<Listing> Listings { get; } = [];

    /// <summary>Since the index's previous close.</summary>
    public List<Entitlement> Entitlements { get; private set; } = [];

    public bool RatesMove => scenario.RatesMove;

    public static LocalDate Weekday(LocalDate date, int count)
    {
        for (int left = Math.Abs(count); left > 0; left--)
        {
            do date = date.PlusDays(Math.Sign(count));
            while (date.DayOfWeek >= IsoDayOfWeek.Saturday);
        }
        return date;
    }

    /// <summary>Dollars for one unit, at the last rate.</summary>
    public decimal Rate(string currency) => currency == "GBX" ? Rate("GBP") / 100 : 1 / perUsd[currency];

    private void List(StockPlan plan)
    {
        int number = Listings.Count;
        var listing = new Listing(number, id: $"{(char)('A' + number)}", number == 0 ? "USD" : plan.Currency)
        {
            Price = plan.Price,
            Shares = plan.Shares,
            FreeFloat = plan.FreeFloat,
        };
        Listings.Add(listing);
        Vendor.Describe(listing);
        Vendor.ReportCount(listing, Date);
        if (plan.IsMember || listing.IsAnchor)
            Vendor.Join(listing, Date);
    }

    private void Play(int day)
    {
        bool indexIsOpen = SmallMarket.NewYork.IsOpen(Date);
        var happenings = scenario.Happenings.Where(happening => happening.Day == day);
        new TrueMorning(this).Run(
            happenings,
            indexIsOpen,
            scenario.Renaming?.Day == day && indexIsOpen ? scenario.Renaming : null
        );
        var open = Quotes();

        foreach (var listing in Listings)
            Trade(listing, day, indexIsOpen);
        if (indexIsOpen)
            CloseIndexDay(open, day);
        Date = Weekday(Date, 1);
    }

    private void Trade(Listing listing, int day, bool indexIsOpen)
    {
        if (!indexIsOpen && listing.Currency == "USD")
            return;
        if (Date < listing.ResumesOn)
        {
            if (listing is { RepeatsClose: true, LastClose: > 0, HasEnded: false })
                Vendor.Add(new Close(Date, listing.Id, listing.LastClose, Volume: 0));
            return;
        }

        decimal move = Date > listing.StillThrough ? Move(listing.Number, day) : 0;
        decimal close = Vendor.Rounded(listing.Price * (1 + move));
        listing.LateMove += close - listing.Price;
        listing.Price = listing.LastClose = close;
        listing.LastTrade = Date;
        Vendor.Add(new Close(Date, listing.Id, close, Volume: 1000));
    }

    private void CloseIndexDay(Dictionary<string, Quote> open, int day)
    {
        FixRate("EUR", Move(series: -1, day));
        FixRate("GBP", Move(series: -2, day));
        foreach (var listing in Listings)
        {
            listing.LateMove = 0;
            listing.GoneEx.RemoveAll(past => past.Date <= listing.LastTrade);
        }

        var rates = perUsd.Keys.Append("GBX").ToDictionary(currency => currency, Rate);
        if (Date >= Scenario.BaseDate)
            Days.Add(new TrueDay(Date, Entitlements, open, Quotes(), rates));
        Entitlements = [];
    }

    private void FixRate(string currency, decimal move)
    {
        if (scenario.RatesMove)
            perUsd[currency] = Vendor.Rounded(perUsd[currency] * (1 + move));
        Vendor.Add(new FxRate(Date, currency, perUsd[currency]));
    }

    /// <summary>
    /// The same for a series and a day whatever else differs, so that variants of a scenario move alike.
    /// </summary>
    private decimal Move(int series, int day)
    {
        if (scenario.MoveSeed == 0)
            return 0;

        var random = new CsCheck.PCG(stream: (uint)(series + 2), seed: (ulong)((scenario.MoveSeed * 100L) + day + 10));
        random.Next();
        double draw = (random.Next(2001) / 1000.0) - 1;
        return (decimal)(draw * LargestMove);
    }

    private Dictionary<string, Quote> Quotes() =>
        Listings.ToDictionary(listing => listing.Id, listing => listing.Quote(Date));
}
