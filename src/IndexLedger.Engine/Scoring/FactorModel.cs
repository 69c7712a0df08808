using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Scoring;

/// <param name="Values">In the order of the model's factors.</param>
internal sealed record FactorReturns(LocalDate Date, double[] Values);

/// <summary>
/// A fundamental factor model over a review's priced members: market, sectors, size, beta, volatility, liquidity and
/// any fields. Beta and volatility look back a year from each day, and liquidity a quarter.
/// </summary>
internal sealed class FactorModel
{
    public const int ExposureDays = 252;

    private const double StyleLimit = 3;

    private static readonly string[] BuiltInStyles = ["size", "beta", "volatility", "liquidity"];

    private readonly Worksheet sheet;
    private readonly string[] fields;
    private readonly TradingDays window;
    private readonly List<string> sectors;
    private readonly FactorHistory[] histories;

    /// <param name="days">How many daily factor returns to estimate, through the worksheet's date.</param>
    public FactorModel(Worksheet sheet, string[] fields, int days)
    {
        this.sheet = sheet;
        this.fields = fields;
        window = sheet.LastTradingDays(days + ExposureDays);
        sectors = [.. sheet.Priced.Select(SectorOf).Distinct().Order(StringComparer.Ordinal)];
        histories =
        [
            .. sheet.Priced.Select(candidate => new FactorHistory(
                candidate,
                sectors.IndexOf(SectorOf(candidate)),
                sheet,
                window
            )),
        ];

        double[] marketReturns = [.. Enumerable.Range(0, window.Dates.Length).Select(MarketReturn)];
        foreach (var history in histories)
            history.Accumulate(marketReturns);
        for (int day = ExposureDays + 1; day < window.Dates.Length; day++)
            EstimateReturns(day);
    }

    public IReadOnlyList<string> Factors => ["market", .. sectors, .. BuiltInStyles, .. fields];
    public List<FactorReturns> Returns { get; } = [];

    private int StyleCount => BuiltInStyles.Length + fields.Length;

    /// <summary>Each security's Σ exposure × signal, at the last close.</summary>
    /// <param name="signals">In the order of <see cref="Factors"/>.</param>
    public Dictionary<Candidate, double> Combine(double[] signals)
    {
        Dictionary<Candidate, double> combined = [];
        foreach (var (history, exposure) in ExposuresOn(window.Dates.Length - 1))
        {
            double marketPart = signals[0];
            double sectorPart = signals[1 + exposure.Sector];
            double stylePart = exposure
                .Styles.Select((loading, style) => loading * signals[1 + sectors.Count + style])
                .Sum();
            combined[history.Candidate] = marketPart + sectorPart + stylePart;
        }
        return combined;
    }

    /// <summary>
    /// Outliers are limited; then the cap-weighted mean is made 0, so the market as a whole has no style. A missing
    /// value is that mean.
    /// </summary>
    private static void Standardise(List<Exposure> exposures, int style)
    {
        var known = exposures.FindAll(exposure => double.IsFinite(exposure.Styles[style]));
        var standardise = ZScore.Standardiser([.. known.Select(exposure => exposure.Styles[style])]);
        double weightedSum = 0;
        double totalCap = 0;
        foreach (var exposure in known)
        {
            exposure.Styles[style] = Math.Clamp(standardise(exposure.Styles[style]), -StyleLimit, StyleLimit);
            weightedSum += exposure.Cap * exposure.Styles[style];
            totalCap += exposure.Cap;
        }

        double capWeightedMean = weightedSum / totalCap;
        foreach (var exposure in exposures)
        {
            double loading = exposure.Styles[style];
            exposure.Styles[style] = double.IsFinite(loading) ? loading - capWeightedMean : 0;
        }
    }

    private string SectorOf(Candidate candidate) => candidate.Security.Attribute("sector", sheet.Date) ?? "no sector";

    /// <summary>Weighted by the caps of the day before.</summary>
    private double MarketReturn(int day)
    {
        if (day == 0)
            return double.NaN;
        double weightedSum = 0;
        double totalCap = 0;
        foreach (var history in histories)
        {
            double cap = history.Caps[day - 1];
            if (cap > 0 && !double.IsNaN(history.Returns[day]))
            {
                weightedSum += cap * history.Returns[day];
                totalCap += cap;
            }
        }
        return weightedSum / totalCap;
    }

    private void EstimateReturns(int day)
    {
        List<Observation> observations = new(histories.Length);
        foreach (var (history, exposure) in ExposuresOn(day - 1))
        {
            if (!double.IsNaN(history.Returns[day]))
                observations.Add(new Observation(exposure, history.Returns[day]));
        }
        if (observations.Count <= sectors.Count + StyleCount)
            return;
        double[] factorReturns = FactorRegression.Estimate(observations, sectors.Count, StyleCount);
        Returns.Add(new FactorReturns(window.Dates[day], factorReturns));
    }

    private IEnumerable<(FactorHistory History, Exposure Exposure)> ExposuresOn(int day)
    {
        var listed = Array.FindAll(histories, history => history.Caps[day] > 0);
        List<Exposure> exposures = [.. listed.Select(history => RawExposure(history, day))];
        for (int style = 0; style < StyleCount; style++)
            Standardise(exposures, style);
        return listed.Zip(exposures);
    }

    private Exposure RawExposure(FactorHistory history, int day)
    {
        var date = window.Dates[day];
        var styles = new double[StyleCount];
        history.WriteStyles(day, styles);
        for (int i = 0; i < fields.Length; i++)
        {
            string? text = history.Candidate.Security.Field(fields[i], date);
            styles[BuiltInStyles.Length + i] = text is null
                ? double.NaN
                : Worksheet.ParseNumber(text, $"field {fields[i]}", history.Candidate.Id, date);
        }
        return new Exposure(history.Caps[day], history.Sector, styles);
    }
}
