using System.Globalization;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Engine.Steps;

/// <summary>The table that the steps of one review work on.</summary>
internal sealed class Worksheet(Pricing pricing, ReviewDates review, LocalDate date, IReadOnlyList<Candidate> members)
{
    /// <summary>In the reason of a member that has ended.</summary>
    internal const string WentEx = "went ex on";

    /// <summary>
    /// In the memory that a take-over leaves. Its constituents stand in for every list that it lacks.
    /// </summary>
    internal const string EveryList = "*";

    private const int TieDecimals = 10;

    private readonly Dictionary<int, TradingDays> windows = [];
    private ILookup<string, Candidate>? classesByIssuer;
    private Func<Candidate, bool>? needsShareCount;

    public Pricing Pricing => pricing;
    public ReviewDates Review => review;

    /// <summary>No step reads a close dated after this.</summary>
    public LocalDate Date => date;

    /// <summary>
    /// The day of attributes, fields and membership. A joiner is screened on those of the day it enters.
    /// </summary>
    public LocalDate FactsDate => LaterFactsDate ?? date;

    public LocalDate? LaterFactsDate { private get; init; }

    /// <summary>No step reads a close dated on or before this, so no result depends on how much was loaded.</summary>
    public required LocalDate HistoryStart { get; init; }

    public required Func<string, Universe?> FindUniverse { get; init; }

    /// <summary>The lists of ids that the previous review left.</summary>
    public required IReadOnlyDictionary<string, string[]> PreviousMemory { get; init; }

    /// <summary>The lists of ids that this review leaves for the next.</summary>
    public SortedDictionary<string, string[]> Memory { get; } = new(StringComparer.Ordinal);

    /// <summary>Every member of the universe, excluded or not.</summary>
    public IReadOnlyList<Candidate> Members { get; } = members;

    /// <summary>How many members the screens of the universe left.</summary>
    public int UniverseSize { get; set; } = members.Count;

    /// <summary>The members that came through the exclusions common to all rulebooks.</summary>
    public IReadOnlyList<Candidate> Priced { get; set; } = members;

    /// <summary>Still in the running; in rank order once ranked.</summary>
    public List<Candidate> Remaining { get; set; } = [.. members];

    /// <summary>Those that the last selection passed over, in rank order.</summary>
    public List<Candidate> Reserve { get; private set; } = [];

    /// <summary>The name of the step at work.</summary>
    public string Step { get; set; } = "universe";

    /// <summary>Set where the review takes a supplied basket.</summary>
    public SuppliedLines? Supplied { get; set; }

    public string RankedBy { get; set; } = "";

    /// <summary>Runs the weighting steps before the one at work again, after the selection changed.</summary>
    public Action Reweigh { get; set; } = () => { };

    public List<string> ValueNames { get; } = [];
    public List<string> Constraints { get; } = [];
    public List<NoticeGiven> Notices { get; } = [];

    /// <summary>Rounds away the last bits of a double, so that they decide no rank and no screen.</summary>
    public static double RoundForTies(double value) => Math.Round(value, TieDecimals);

    public static double ParseNumber(string? text, string name, string id, LocalDate date)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (isNumber && double.IsFinite(number))
            return number;
        throw new RefusalException(
            $"The {name} of {id} is '{text}' on {date:R}, where the rulebook needs a number. Correct or withdraw it."
        );
    }

    /// <summary>The priced share classes of the candidate's issuer.</summary>
    public IEnumerable<Candidate> ClassesOf(Candidate candidate)
    {
        classesByIssuer ??= Priced.ToLookup(other => other.Security.Issuer(FactsDate));
        return classesByIssuer[candidate.Security.Issuer(FactsDate)];
    }

    public ShareCounting ShareCountsOf(Candidate candidate) =>
        new(candidate.Security, pricing.Market, pricing.Calendar);

    public ShareCount? SharesOf(Candidate candidate) =>
        ShareCountsOf(candidate).On(date) ?? ShareCountsOf(candidate).On(FactsDate);

    public decimal? FloatSharesOf(Candidate candidate) => ShareCountsOf(candidate).FloatOn(date);

    /// <summary>With the changes that are announced, and take effect with the review.</summary>
    public bool IsMember(Candidate candidate, string universe) =>
        FindUniverse(universe)?.Contains(candidate.Id, Foresight.Of(FactsDate, review.Implementation, pricing.Calendar))
        == true;

    /// <summary>A fresh worksheet of the priced members, on an earlier day.</summary>
    public Worksheet On(LocalDate earlier) =>
        new(
            pricing,
            review,
            earlier,
            [.. Priced.Select(candidate => new Candidate(candidate.Security, candidate.IsCurrent))]
        )
        {
            HistoryStart = HistoryStart,
            FindUniverse = FindUniverse,
            PreviousMemory = PreviousMemory,
        };

    /// <summary>Takes the values that another worksheet found, where this one has none of that name.</summary>
    public void Adopt(Candidate candidate, Candidate other, IEnumerable<string> names)
    {
        foreach (
            string name in names.Where(name => other.Values.ContainsKey(name) && !candidate.Values.ContainsKey(name))
        )
        {
            Store(candidate, name, other.Values[name]);
        }
    }

    /// <summary>Excludes those that have ended or cannot be priced, and prices the rest.</summary>
    public void AdmitPriced(Func<Candidate, bool>? needsShareCount = null)
    {
        this.needsShareCount = needsShareCount;
        Exclude(WhyNotPriced);
        Remaining.ForEach(Price);
        Priced = [.. Remaining];
    }

    /// <summary>For one that is brought back after it was excluded.</summary>
    public bool TryPrice(Candidate candidate)
    {
        if (WhyNotPriced(candidate) is not null)
            return false;
        Price(candidate);
        return true;
    }

    /// <summary>The worksheet's date and the <paramref name="count"/> trading days before it.</summary>
    public TradingDays LastTradingDays(int count)
    {
        if (!windows.ContainsKey(count))
            windows[count] = new TradingDays(pricing.Calendar, date, count);
        return windows[count];
    }

    public void Remember(string name, IEnumerable<Candidate> candidates) =>
        Memory[name] = [.. candidates.Select(candidate => candidate.Id).Order(StringComparer.Ordinal)];

    /// <summary>The ids that the previous review remembered under this name, and those of their successors.</summary>
    public HashSet<string> Remembered(string name)
    {
        string[] ids = PreviousMemory.GetValueOrDefault(name) ?? PreviousMemory.GetValueOrDefault(EveryList) ?? [];
        return [.. ids.Select(id => pricing.Market.CurrentId(id, date))];
    }

    /// <summary>A value that is not finite counts as missing.</summary>
    public void Set(Candidate candidate, string name, double? value) =>
        Store(candidate, name, value is { } number && double.IsFinite(number) ? number : null);

    /// <summary>Reading a value also records it as one of the candidate's inputs.</summary>
    public object? Value(Candidate candidate, string name)
    {
        if (candidate.Values.TryGetValue(name, out object? value))
            return value;
        value = CandidateValues.Read(name, candidate, this);
        Store(candidate, name, value);
        return value;
    }

    public string? Text(Candidate candidate, string name) => Value(candidate, name)?.ToString();

    /// <summary>For a reason that people read.</summary>
    public string Display(Candidate candidate, string name) =>
        Value(candidate, name) switch
        {
            double number => Words.Number(number),
            var other => other?.ToString() ?? "none",
        };

    public double? Number(Candidate candidate, string name) =>
        Value(candidate, name) switch
        {
            null => null,
            double number => number,
            var text => ParseNumber(text.ToString(), name, candidate.Id, date),
        };

    /// <summary>For a value without which a selected security cannot be weighed.</summary>
    public double RequiredNumber(Candidate candidate, string name) =>
        Number(candidate, name) ?? throw MissingValue(candidate, name);

    public string GroupOf(Candidate candidate, string name) =>
        Text(candidate, name) ?? throw MissingValue(candidate, name);

    /// <summary>Excludes each remaining candidate for which <paramref name="whyNot"/> gives a reason.</summary>
    public void Exclude(Func<Candidate, string?> whyNot)
    {
        List<Candidate> kept = new(Remaining.Count);
        foreach (var candidate in Remaining)
        {
            if (whyNot(candidate) is { } reason)
            {
                candidate.Decide(Outcome.Excluded, Step, reason);
                candidate.Rank = null;
            }
            else
            {
                kept.Add(candidate);
            }
        }
        Remaining = kept;
    }

    /// <summary>Keeps the chosen, each with its reason, and passes over the rest.</summary>
    public void Choose(IReadOnlyDictionary<Candidate, string> chosen, Func<Candidate, string> whyNot)
    {
        Reserve = Remaining.FindAll(candidate => !chosen.ContainsKey(candidate));
        Remaining = Remaining.FindAll(chosen.ContainsKey);
        foreach (var candidate in Reserve)
            candidate.Decide(Outcome.NotSelected, Step, whyNot(candidate));
        foreach (var candidate in Remaining)
            candidate.Decide(Outcome.Selected, Step, chosen[candidate]);
    }

    /// <summary>Highest first, and missing values last. Ties go to the larger float cap, then the smaller id.</summary>
    public List<Candidate> InOrder(
        IEnumerable<Candidate> candidates,
        IReadOnlyList<string> by,
        bool lowestFirst = false
    )
    {
        var ordered = candidates.OrderBy(_ => 0);
        foreach (string name in by)
            ordered = ordered.ThenByDescending(candidate => SortKey(candidate, name, lowestFirst));
        return
        [
            .. ordered
                .ThenByDescending(candidate => CandidateValues.FloatCapOf(candidate, this) ?? 0)
                .ThenBy(candidate => candidate.Id, StringComparer.Ordinal),
        ];
    }

    public void Notice(NoticeKind kind, string text) =>
        Notices.Add(new NoticeGiven(date, kind, $"Review of {review.Implementation:R}: {text}"));

    private string? WhyNotPriced(Candidate candidate)
    {
        var security = candidate.Security;
        if (security.Ending(date) is { } ending)
            return $"its {ending.TypeInWords()} {WentEx} {ending.Date:R}";
        if (pricing.RecentRow(security, date) < 0)
        {
            string lack = pricing.Market[candidate.Id].HasClose(date) ? "no volume above 0" : "no close";
            return $"{lack} on {date:R} or the ten trading days before";
        }
        bool lacksShareCount = needsShareCount?.Invoke(candidate) == true && SharesOf(candidate) is null;
        return lacksShareCount ? $"no share count on {date:R}" : null;
    }

    private void Price(Candidate candidate)
    {
        string currency = pricing.CurrencyOf(candidate.Security, date);
        candidate.SetPrice(pricing.RecentPrice(candidate.Security, date) ?? 0, currency, () =>
            pricing.Fx(currency, date)
        );
        // Reading the close makes it the first of the inputs that the review records.
        Value(candidate, "close");
    }

    private double SortKey(Candidate candidate, string name, bool lowestFirst)
    {
        if (Number(candidate, name) is not { } value)
            return double.NegativeInfinity;
        return RoundForTies(lowestFirst ? -value : value);
    }

    private RefusalException MissingValue(Candidate candidate, string name) =>
        new(
            $"The review of {review.Implementation:R} needs the {name} of {candidate.Id} at the step {Step}, "
                + $"and it has none on {date:R}. Import it, or screen on it first with 'require: {{value: {name}}}'."
        );

    private void Store(Candidate candidate, string name, object? value)
    {
        if (!ValueNames.Contains(name))
            ValueNames.Add(name);
        candidate.Values[name] = value;
    }
}
