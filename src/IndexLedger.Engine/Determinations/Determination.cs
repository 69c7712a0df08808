using System.Text.Json.Serialization;

namespace IndexLedger.Engine.Determinations;

/// <summary>
/// Something the engine decided for one index on one day. These records are stored as they are: their shapes are
/// frozen.
/// </summary>
public abstract record Determination(LocalDate Date);

/// <summary>Opens each month with the state that the last one left, so that no reader goes further back.</summary>
public sealed record StateCarriedForward(LocalDate Date, IndexState State) : Determination(Date);

/// <summary>A change to a basket before the open.</summary>
/// <param name="Review">
/// The scheduled date of the review whose pro forma basket changed; null for the live basket.
/// </param>
/// <param name="Kind">
/// An action type, or <c>addition</c>, <c>exclusion</c>, <c>deletion</c>, <c>removal</c>, <c>share_change</c>,
/// <c>currency_change</c>, <c>dividend_due</c>, <c>late_close</c>, <c>committee</c>.
/// </param>
/// <param name="Holdings">Holdings that join or change, as they now are.</param>
/// <param name="Gain">Value won or lost by leaving at other than the last close. The level takes it.</param>
/// <param name="Flow">Value that enters or leaves the index. The divisor absorbs it.</param>
public sealed record ActionApplied(
    LocalDate Date,
    LocalDate? Review,
    string Kind,
    string Security,
    string Description,
    Holding[]? Holdings = null,
    string? Removed = null,
    decimal CashAdded = 0,
    decimal Gain = 0,
    decimal Flow = 0
) : Determination(Date);

/// <param name="Before">Zero on the base date.</param>
/// <param name="AfterClose">True where the change follows the day's close; false where it precedes the open.</param>
public sealed record DivisorChanged(
    LocalDate Date,
    decimal Before,
    decimal After,
    string Cause,
    string? Security = null,
    bool AfterClose = false
) : Determination(Date);

public sealed record IndexLevels(decimal PriceReturn, decimal TotalReturn, decimal NetReturn)
{
    public IndexLevels Map(Func<decimal, decimal> change) =>
        new(change(PriceReturn), change(TotalReturn), change(NetReturn));

    public IndexLevels Zip(IndexLevels other, Func<decimal, decimal, decimal> combine) =>
        new(
            combine(PriceReturn, other.PriceReturn),
            combine(TotalReturn, other.TotalReturn),
            combine(NetReturn, other.NetReturn)
        );
}

/// <summary>A pair of numbers: one before withholding tax, one after.</summary>
public sealed record GrossAndNet(decimal Gross, decimal Net)
{
    internal static GrossAndNet Zero { get; } = new(0, 0);

    public static GrossAndNet operator +(GrossAndNet a, GrossAndNet b) => new(a.Gross + b.Gross, a.Net + b.Net);

    public static GrossAndNet operator -(GrossAndNet a, GrossAndNet b) => new(a.Gross - b.Gross, a.Net - b.Net);
}

/// <param name="Amount">For one share, in the index currency.</param>
/// <param name="Points">In index points.</param>
public sealed record DividendPaid(string Security, decimal Amount, GrossAndNet Points);

/// <param name="Divisor">Zero for a derived series, which has no basket.</param>
/// <param name="Reinvestment">Total and net return over price return. It moves only on days with dividends.</param>
public sealed record LevelPublished(
    LocalDate Date,
    IndexLevels Levels,
    decimal Divisor,
    GrossAndNet Reinvestment,
    Marks? Marks,
    DividendPaid[]? Dividends
) : Determination(Date);

/// <param name="Scheduled">The day that the schedule names, before any move. It identifies the review.</param>
public sealed record ReviewDates(LocalDate Scheduled, LocalDate Reference, LocalDate Implementation)
{
    /// <summary>Where it takes a supplied basket: that basket's name and date, and a hash of its lines.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? Basket { get; init; }
}

/// <summary>The basket that a review will bring in, until it does.</summary>
/// <param name="Memory">Named lists of ids that the next review reads, such as last time's size bands.</param>
public sealed record ProForma(ReviewDates Review, Basket Basket, IReadOnlyDictionary<string, string[]> Memory)
{
    /// <summary>Once a rebalance over several days has begun, the closes at which it has still to trade.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int StepsLeft { get; init; }
}

public sealed record ProFormaSet(LocalDate Date, ProForma ProForma) : Determination(Date);

public sealed record ProFormaPriced(LocalDate Date, LocalDate Review, Marks Marks) : Determination(Date);

/// <summary>A review replaced the basket, after the close.</summary>
/// <param name="Basket">Each holding carries the target weight that was implemented.</param>
public sealed record BasketReconstituted(LocalDate Date, ReviewDates Review, Basket Basket) : Determination(Date)
{
    /// <summary>Where this is one step of several, and not the last, the basket that they lead to.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ProForma? Goal { get; init; }

    /// <summary>Whether this is a step after the first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Continues { get; init; }
}

public sealed record DatedLevels(LocalDate Date, IndexLevels Levels);

/// <summary>What a derived series keeps from day to day.</summary>
/// <param name="Anchors">Its own levels around recent month ends.</param>
/// <param name="Variances">A quick and a slow estimate for each return type in turn.</param>
/// <param name="EarlierVariances">Those of the day before.</param>
public sealed record SeriesMemory(
    DatedLevels[]? Anchors = null,
    double[]? Variances = null,
    double[]? EarlierVariances = null
)
{
    /// <summary>Those of the days before that, the latest first, where the exposure lags by over two days.</summary>
    public double[][]? OlderVariances { get; init; }

    /// <summary>Those that earned the last level, where a holiday can freeze them.</summary>
    public IndexLevels? Exposures { get; init; }

    /// <summary>Of each index in an index of indices, after the close, in the rulebook's order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IndexLevels[]? Weights { get; init; }
}

/// <summary>How a derived series came by the day's level.</summary>
/// <param name="Memory">Null where it is unchanged.</param>
public sealed record SeriesDerived(LocalDate Date, string Working, SeriesMemory? Memory) : Determination(Date);

public enum NoticeKind
{
    MissingInput,
    RuleNotApplied,
    ConstraintLoosened,
    LimitBreached,
}

/// <summary>Something that an operator should know, and that did not stop the day.</summary>
/// <param name="Review">The scheduled date of the review that it is about.</param>
public sealed record NoticeGiven(LocalDate Date, NoticeKind Kind, string Text, LocalDate? Review = null)
    : Determination(Date);

/// <summary>
/// Before the open, the index takes the basket and divisor of a corrected replay. The day's level absorbs the
/// difference.
/// </summary>
/// <param name="Points">Dividend points that were missed, or taken wrongly, and count today.</param>
public sealed record ErrorAbsorbed(LocalDate Date, int[] Cases, IndexState Corrected, GrossAndNet Points)
    : Determination(Date)
{
    /// <summary>"the error of case 2"; with no case to cite, "an earlier error".</summary>
    public static string NameOf(int[] cases) =>
        cases.Length > 0 ? $"the error of case {string.Join(", ", cases)}" : "an earlier error";
}

/// <summary>A restatement takes back a day on which, as is now known, the market was closed.</summary>
public sealed record LevelRetracted(LocalDate Date) : Determination(Date);
