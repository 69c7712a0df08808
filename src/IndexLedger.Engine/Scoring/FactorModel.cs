using IndexLedger.Engine.Reviews;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// A fundamental factor model over a review's priced members: market, sectors, size, beta, volatility, liquidity and any fields.
/// Beta and volatility look back a year from each day, and liquidity a quarter.
/// </summary>
internal sealed class FactorModel
{
    public const int ExposureDays = 252;

    private const int LiquidityDays = 63;
    private const int LeastObservations = 21;
    private const int BuiltInStyles = 4;
    private const double StyleLimit = 3;

    private readonly Worksheet sheet;
    private readonly string[] fields;
    private readonly TradingDays window;
    private readonly List<string> sectors;
    private readonly Track[] tracks;

    /// <param name="days">How many daily factor returns to estimate, through the worksheet's date.</param>
    public FactorModel(Worksheet sheet, string[] fields, int days)
    {
        (this.sheet, this.fields) = (sheet, fields);
        window = sheet.LastTradingDays(days + ExposureDays);
        sectors = [.. sheet.Priced.Select(SectorOf).Distinct().Order(StringComparer.Ordinal)];
        tracks =
        [
            .. sheet.Priced.Select(candidate => new Track(
                candidate,
                sectors.IndexOf(SectorOf(candidate)),
                sheet,
                window
            )),
        ];
        double[] market = [.. window.Dates.Select((_, day) => MarketReturn(day))];
        foreach (var track in tracks)
            track.Accumulate(market);

        for (int day = ExposureDays + 1; day < window.Dates.Length; day++)
        {
            var observations = ExposuresAt(day - 1)
                .Where(entry => !double.IsNaN(entry.Track.Returns[day]))
                .Select(entry => (entry.Exposure, entry.Track.Returns[day]))
                .ToList();
            if (observations.Count > sectors.Count + Styles)
                Returns.Add((window.Dates[day], FactorRegression.Estimate(observations, sectors.Count, Styles)));
        }
    }

    /// <summary>In the order of each day's returns.</summary>
    public IReadOnlyList<string> Factors =>
        ["market", .. sectors, "size", "beta", "volatility", "liquidity", .. fields];

    public List<(LocalDate Date, double[] Values)> Returns { get; } = [];

    private int Styles => BuiltInStyles + fields.Length;

    /// <summary>Each security's Σ exposure × signal, at the last close.</summary>
    public Dictionary<Candidate, double> Combine(double[] signals) =>
        ExposuresAt(window.Dates.Length - 1)
            .ToDictionary(
                entry => entry.Track.Candidate,
                entry =>
                    signals[0]
                    + signals[1 + entry.Exposure.Sector]
                    + entry
                        .Exposure.Styles.Select((loading, style) => loading * signals[1 + sectors.Count + style])
                        .Sum()
            );

    private string SectorOf(Candidate candidate) => candidate.Security.Attribute("sector", sheet.Date) ?? "no sector";

    private double MarketReturn(int day)
    {
        double sum = 0,
            caps = 0;
        foreach (var track in tracks)
        {
            if (day > 0 && track.Caps[day - 1] > 0 && !double.IsNaN(track.Returns[day]))
                (sum, caps) = (sum + (track.Caps[day - 1] * track.Returns[day]), caps + track.Caps[day - 1]);
        }
        return sum / caps;
    }

    private List<(Track Track, Exposure Exposure)> ExposuresAt(int day)
    {
        List<(Track Track, Exposure Exposure)> all = new(tracks.Length);
        foreach (var track in tracks.Where(track => track.Caps[day] > 0))
        {
            var styles = new double[Styles];
            track.Describe(day, styles);
            for (int at = 0; at < fields.Length; at++)
            {
                styles[BuiltInStyles + at] = track.Candidate.Security.Field(fields[at], window.Dates[day]) is { } text
                    ? Worksheet.ParseNumber(text, $"field {fields[at]}", track.Candidate.Id, window.Dates[day])
                    : double.NaN;
            }
            all.Add((track, new(track.Caps[day], track.Sector, styles)));
        }
        var exposures = all.ConvertAll(entry => entry.Exposure);
        for (int style = 0; style < Styles; style++)
            Standardise(exposures, style);
        return all;
    }

    /// <summary>Outliers are limited; then the cap-weighted mean is 0, so the market as a whole has no style. A missing value is that mean.</summary>
    private static void Standardise(List<Exposure> exposures, int style)
    {
        var known = exposures.FindAll(exposure => double.IsFinite(exposure.Styles[style]));
        var standardise = ZScore.Standardiser([.. known.Select(exposure => exposure.Styles[style])]);
        double sum = 0,
            caps = 0;
        foreach (var exposure in known)
        {
            exposure.Styles[style] = Math.Clamp(standardise(exposure.Styles[style]), -StyleLimit, StyleLimit);
            (sum, caps) = (sum + (exposure.Cap * exposure.Styles[style]), caps + exposure.Cap);
        }
        foreach (var exposure in exposures)
        {
            exposure.Styles[style] = double.IsFinite(exposure.Styles[style])
                ? exposure.Styles[style] - (sum / caps)
                : 0;
        }
    }

    /// <summary>One security's days, with running sums from which any day's look-back follows by subtraction.</summary>
    private sealed class Track
    {
        private readonly double[] turnovers;
        private Sums[] sums = [];

        public Track(Candidate candidate, int sector, Worksheet sheet, TradingDays window)
        {
            (Candidate, Sector) = (candidate, sector);
            int days = window.Dates.Length;
            (Returns, Caps, turnovers) = (new double[days], new double[days], new double[days]);
            Array.Fill(Returns, double.NaN);
            Array.Fill(turnovers, double.NaN);

            var security = candidate.Security;
            var returns = DailyReturns.Of(security, sheet, window.First, sheet.Date);
            for (int at = 0; at < returns.Values.Length; at++)
                Returns[window.NumberOf(security.Prices.DayAt(returns.FirstRow + at))] = returns.Values[at];
            var (start, end) = security.Prices.Rows(window.First.PlusDays(-1), sheet.Date);
            for (int row = start; row < end; row++)
            {
                int day = window.NumberOf(security.Prices.DayAt(row));
                double shares = (double?)security.Shares(window.Dates[day])?.Shares ?? 0;
                Caps[day] = shares * security.Prices.CloseAt(row).ToDouble() * (double)candidate.Fx;
                turnovers[day] = security.Prices.VolumeAt(row).ToDouble() / shares;
            }
            for (int day = 1; day < days; day++)
            {
                if (Caps[day] == 0)
                    Caps[day] = Caps[day - 1];
            }
        }

        public Candidate Candidate { get; }
        public int Sector { get; }
        public double[] Returns { get; }
        public double[] Caps { get; }

        public void Accumulate(double[] market)
        {
            sums = new Sums[market.Length + 1];
            for (int day = 0; day < market.Length; day++)
            {
                var (own, all, sum) = (Returns[day], market[day], sums[day]);
                if (double.IsFinite(own + all))
                {
                    sum = new(
                        sum.Days + 1,
                        sum.Own + own,
                        sum.Market + all,
                        sum.OwnSquared + (own * own),
                        sum.MarketSquared + (all * all),
                        sum.Product + (own * all),
                        sum.TradedDays,
                        sum.Turnover
                    );
                }

                sums[day + 1] = double.IsFinite(turnovers[day])
                    ? sum with
                    {
                        TradedDays = sum.TradedDays + 1,
                        Turnover = sum.Turnover + turnovers[day],
                    }
                    : sum;
            }
        }

        /// <summary>Writes size, beta, volatility and liquidity; NaN where there are too few days.</summary>
        public void Describe(int day, double[] styles)
        {
            var (now, yearAgo, quarterAgo) = (
                sums[day + 1],
                sums[day + 1 - ExposureDays],
                sums[day + 1 - LiquidityDays]
            );
            double days = now.Days - yearAgo.Days is var count && count >= LeastObservations ? count : double.NaN;
            double own = (now.Own - yearAgo.Own) / days,
                market = (now.Market - yearAgo.Market) / days;
            styles[0] = Math.Log(Caps[day]);
            styles[1] =
                (((now.Product - yearAgo.Product) / days) - (own * market))
                / (((now.MarketSquared - yearAgo.MarketSquared) / days) - (market * market));
            styles[2] = Math.Sqrt((((now.OwnSquared - yearAgo.OwnSquared) / days) - (own * own)) * days / (days - 1));
            styles[3] = Math.Log((now.Turnover - quarterAgo.Turnover) / (now.TradedDays - quarterAgo.TradedDays));
        }

        private readonly record struct Sums(
            int Days,
            double Own,
            double Market,
            double OwnSquared,
            double MarketSquared,
            double Product,
            int TradedDays,
            double Turnover
        );
    }
}
