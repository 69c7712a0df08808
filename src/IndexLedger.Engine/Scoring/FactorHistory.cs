using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <summary>
/// One security's days in a factor model, with running sums from which any day's look-back follows by subtraction.
/// Days are numbered as in the model's window.
/// </summary>
internal sealed class FactorHistory
{
    private const int LiquidityDays = 63;
    private const int MinObservations = 21;

    private readonly double[] turnovers;

    // Entry n holds the sums of the days before day n.
    private Sums[] sums = [];

    public FactorHistory(Candidate candidate, int sector, Worksheet sheet, TradingDays window)
    {
        Candidate = candidate;
        Sector = sector;
        int days = window.Dates.Length;
        Returns = [.. Enumerable.Repeat(double.NaN, days)];
        turnovers = [.. Enumerable.Repeat(double.NaN, days)];
        Caps = new double[days];
        ReadReturns(sheet, window);
        ReadCapsAndTurnovers(sheet, window);
    }

    public Candidate Candidate { get; }
    public int Sector { get; }

    /// <summary>NaN on a day with no close.</summary>
    public double[] Returns { get; }

    /// <summary>Carried over days with no close; 0 before the first.</summary>
    public double[] Caps { get; }

    public void Accumulate(double[] marketReturns)
    {
        sums = new Sums[marketReturns.Length + 1];
        for (int day = 0; day < marketReturns.Length; day++)
        {
            var running = sums[day];
            if (double.IsFinite(Returns[day] + marketReturns[day]))
                running = running.PlusReturns(Returns[day], marketReturns[day]);
            if (double.IsFinite(turnovers[day]))
                running = running.PlusTurnover(turnovers[day]);
            sums[day + 1] = running;
        }
    }

    /// <summary>Writes size, beta, volatility and liquidity; NaN where there are too few days.</summary>
    public void WriteStyles(int day, double[] styles)
    {
        var now = sums[day + 1];
        var yearAgo = sums[day + 1 - FactorModel.ExposureDays];
        var quarterAgo = sums[day + 1 - LiquidityDays];

        int observations = now.Days - yearAgo.Days;
        double days = observations >= MinObservations ? observations : double.NaN;
        double ownMean = (now.Own - yearAgo.Own) / days;
        double marketMean = (now.Market - yearAgo.Market) / days;
        double covariance = ((now.Product - yearAgo.Product) / days) - (ownMean * marketMean);
        double marketVariance = ((now.MarketSquared - yearAgo.MarketSquared) / days) - (marketMean * marketMean);
        double ownVariance = ((now.OwnSquared - yearAgo.OwnSquared) / days) - (ownMean * ownMean);
        double meanTurnover = (now.Turnover - quarterAgo.Turnover) / (now.TradedDays - quarterAgo.TradedDays);

        styles[0] = Math.Log(Caps[day]);
        styles[1] = covariance / marketVariance;
        styles[2] = Math.Sqrt(ownVariance * days / (days - 1));
        styles[3] = Math.Log(meanTurnover);
    }

    private void ReadReturns(Worksheet sheet, TradingDays window)
    {
        var security = Candidate.Security;
        var returns = DailyReturns.Of(security, sheet, after: window.First, through: sheet.Date);
        for (int i = 0; i < returns.Values.Length; i++)
        {
            int day = window.NumberOf(security.Prices.DayAt(returns.FirstRow + i));
            Returns[day] = returns.Values[i];
        }
    }

    private void ReadCapsAndTurnovers(Worksheet sheet, TradingDays window)
    {
        var security = Candidate.Security;
        var shareCounts = sheet.ShareCountsOf(Candidate);
        var (start, end) = security.Prices.Rows(window.First.PlusDays(-1), sheet.Date);
        for (int row = start; row < end; row++)
        {
            int day = window.NumberOf(security.Prices.DayAt(row));
            double shares = (double?)shareCounts.On(window.Dates[day])?.Shares ?? 0;
            Caps[day] = shares * security.Prices.CloseAt(row).ToDouble() * (double)Candidate.Fx;
            turnovers[day] = security.Prices.VolumeAt(row).ToDouble() / shares;
        }
        for (int day = 1; day < Caps.Length; day++)
        {
            if (Caps[day] != 0)
                continue;
            Caps[day] = Caps[day - 1];

            // Nothing was traded on a day with no close, where volumes are known at all.
            if (double.IsFinite(turnovers[day - 1]))
                turnovers[day] = 0;
        }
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
    )
    {
        public Sums PlusReturns(double own, double market) =>
            this with
            {
                Days = Days + 1,
                Own = Own + own,
                Market = Market + market,
                OwnSquared = OwnSquared + (own * own),
                MarketSquared = MarketSquared + (market * market),
                Product = Product + (own * market),
            };

        public Sums PlusTurnover(double turnover) =>
            this with
            {
                TradedDays = TradedDays + 1,
                Turnover = Turnover + turnover,
            };
    }
}
