using System.Globalization;
using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Market;
using IndexLedger.Engine.Scoring;

namespace IndexLedger.Engine.Reviews;

/// <summary>The table that the steps of one review work on.</summary>
internal sealed class Worksheet(Pricing pricing, ReviewDates review, LocalDate date, IReadOnlyList<Candidate> members)
{
    private readonly Dictionary<int, TradingDays> windows = [];
    private ILookup<string, Candidate>? classes;

    public Pricing Pricing => pricing;
    public ReviewDates Review => review;

    /// <summary>No step reads a fact dated after this.</summary>
    public LocalDate Date => date;

    /// <summary>No step reads a close dated on or before this, so results do not depend on how much history was loaded.</summary>
    public required LocalDate HistoryStart { get; init; }

    public required Func<string, Universe?> Universes { get; init; }

    /// <summary>What the previous review left.</summary>
    public required IReadOnlyDictionary<string, string[]> Previous { get; init; }

    /// <summary>Every member of the universe, excluded or not.</summary>
    public IReadOnlyList<Candidate> Members { get; } = members;

    /// <summary>The members that came through the exclusions common to all rulebooks.</summary>
    public IReadOnlyList<Candidate> Priced { get; set; } = members;

    /// <summary>Still in the running; in rank order once ranked.</summary>
    public List<Candidate> Remaining { get; set; } = [.. members];

    /// <summary>Those that the last selection passed over, in rank order.</summary>
    public List<Candidate> Reserve { get; private set; } = [];

    /// <summary>The name of the step at work.</summary>
    public string Step { get; set; } = "universe";

    public string RankedBy { get; set; } = "";

    /// <summary>Runs the weighting steps before the one at work again, after the selection changed.</summary>
    public Action Reweigh { get; set; } = () => { };

    public List<string> ValueNames { get; } = [];
    public List<string> Constraints { get; } = [];
    public List<NoticeGiven> Notices { get; } = [];
    public SortedDictionary<string, string[]> Memory { get; } = new(StringComparer.Ordinal);

    public IEnumerable<Candidate> ClassesOf(Candidate candidate) =>
        (classes ??= Priced.ToLookup(other => other.Security.Issuer(date)))[candidate.Security.Issuer(date)];

    /// <summary>The worksheet's date and the <paramref name="count"/> trading days before it.</summary>
    public TradingDays LastTradingDays(int count) =>
        windows.TryGetValue(count, out var window) ? window : windows[count] = new(pricing.Calendar, date, count);

    public void Remember(string name, IEnumerable<Candidate> candidates) =>
        Memory[name] = [.. candidates.Select(candidate => candidate.Id).Order(StringComparer.Ordinal)];

    public void Set(Candidate candidate, string name, double? value) =>
        Store(candidate, name, value is { } number && double.IsFinite(number) ? number : null);

    /// <summary>Reading a value also records it as one of the candidate's inputs.</summary>
    public object? Value(Candidate candidate, string name) =>
        candidate.Values.TryGetValue(name, out object? value)
            ? value
            : Store(candidate, name, CandidateValues.Read(name, candidate, this));

    public string? Text(Candidate candidate, string name) => Value(candidate, name)?.ToString();

    /// <summary>For a reason that people read.</summary>
    public string Shown(Candidate candidate, string name) =>
        Value(candidate, name) is double number ? Words.Number(number) : Text(candidate, name) ?? "none";

    public double? Number(Candidate candidate, string name) =>
        Value(candidate, name) switch
        {
            null => null,
            double number => number,
            var text => ParseNumber(text.ToString(), name, candidate.Id, date),
        };

    public static double ParseNumber(string? text, string name, string id, LocalDate date) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw new RefusalException(
                $"The {name} of {id} is '{text}' on {date:R}, where the rulebook needs a number. Correct or withdraw it."
            );

    /// <summary>For a value without which a selected security cannot be weighed.</summary>
    public double Needed(Candidate candidate, string name) => Number(candidate, name) ?? throw Lacks(candidate, name);

    public string GroupOf(Candidate candidate, string name) => Text(candidate, name) ?? throw Lacks(candidate, name);

    /// <summary>Excludes each remaining candidate for which <paramref name="whyNot"/> gives a reason.</summary>
    public void Exclude(Func<Candidate, string?> whyNot) =>
        Remaining.RemoveAll(candidate =>
        {
            if (whyNot(candidate) is not { } reason)
                return false;
            candidate.Decide(Outcome.Excluded, Step, reason);
            candidate.Rank = null;
            return true;
        });

    /// <summary>Keeps the chosen, each with its reason, and passes over the rest.</summary>
    public void Choose(IReadOnlyDictionary<Candidate, string> chosen, Func<Candidate, string> whyNot)
    {
        Reserve = Remaining.FindAll(candidate => !chosen.ContainsKey(candidate));
        Remaining.RemoveAll(candidate => !chosen.ContainsKey(candidate));
        foreach (var candidate in Reserve)
            candidate.Decide(Outcome.NotSelected, Step, whyNot(candidate));
        foreach (var candidate in Remaining)
            candidate.Decide(Outcome.Selected, Step, chosen[candidate]);
    }

    /// <summary>Highest first. Values equal to 10 decimals tie; ties go to the larger float cap, then the smaller id.</summary>
    public List<Candidate> InOrder(
        IEnumerable<Candidate> candidates,
        IReadOnlyList<string> by,
        bool lowestFirst = false
    )
    {
        var ordered = candidates.OrderBy(_ => 0);
        foreach (string name in by)
        {
            ordered = ordered.ThenByDescending(candidate =>
                Number(candidate, name) is { } value ? Tied(lowestFirst ? -value : value) : double.NegativeInfinity
            );
        }

        return
        [
            .. ordered
                .ThenByDescending(candidate => CandidateValues.FloatCapOf(candidate, date) ?? 0)
                .ThenBy(candidate => candidate.Id, StringComparer.Ordinal),
        ];
    }

    /// <summary>A value as it counts for ties.</summary>
    public static double Tied(double value) => Math.Round(value, 10);

    public void Notice(NoticeKind kind, string text) =>
        Notices.Add(new(date, kind, $"Review of {review.Implementation:R}: {text}"));

    private RefusalException Lacks(Candidate candidate, string name) =>
        new(
            $"The review of {review.Implementation:R} needs the {name} of {candidate.Id} at the step {Step}, and it has none on {date:R}. "
                + $"Import it, or screen on it first with 'require: {{value: {name}}}'."
        );

    private object? Store(Candidate candidate, string name, object? value)
    {
        if (!ValueNames.Contains(name))
            ValueNames.Add(name);
        return candidate.Values[name] = value;
    }
}
