using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Providers;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Shadowing;

/// <summary>An index against another, an imported series or somebody's files: the gap by day, and its breaks.</summary>
/// <param name="With">An index or a series; null where <see cref="Files"/> have the levels.</param>
internal sealed record CompareQuery(string Index, string? With) : IndexQuery(Index)
{
    // Enough to know which gap stood when a period begins, and whether one at its end comes back.
    private const int ContextDays = 31;

    public ProviderData? Files { get; init; }

    public ReturnKind Return { get; init; } = ReturnKind.Price;

    public LocalDate? From { get; init; }

    public LocalDate? To { get; init; }

    /// <summary>
    /// A change of no more than this is no break. By default their rounding, or their usual noise, decides.
    /// </summary>
    public decimal? ToleranceBp { get; init; }

    /// <summary>Scales their levels to ours on the first day. One day's causes are of the levels as they are.</summary>
    public bool Rebases { get; init; }

    public bool OnlyBreaks { get; init; }

    /// <summary>Gives that day's causes, in place of the days.</summary>
    public LocalDate? On { get; init; }

    protected override bool NeedsBasket => false;

    public async Task<IndexComparison> RunAsync(Reading reading)
    {
        reading.Actor.MustBeStaff("compare an index");
        Reports.RequireInOrder(From, To);

        if (ToleranceBp < 0)
            throw new RefusalException("The tolerance cannot be below zero.");

        if (With is null && Files is null)
            throw new RefusalException("Name an index or a series to compare with, or give files.");

        var index = await reading.IndexAsync(Index);
        var (first, last) = (On ?? From, On ?? To);
        var summaries = await reading.SummariesAsync(Index, From?.PlusDays(-ContextDays), To?.PlusDays(ContextDays));
        var ours = summaries.ConvertAll(day => new DatedLevels(day.Date, day.Levels));
        var theirs = await OtherSide.LoadAsync(reading, index, With, Files, Return);
        var reconciliation = new Reconciliation(reading.View, index, ours, theirs, Return, ToleranceBp);
        var days = reconciliation.Days.FindAll(day => day.Date.IsWithin(first, last));
        if (days.Count == 0)
            throw NoSharedDay(ours, theirs);

        var ourDates = ours.Select(day => day.Date).ToHashSet();
        var theirDates = theirs.LevelsOf(Return).Keys.ToHashSet();
        List<LocalDate> Within(IEnumerable<LocalDate> dates) =>
            [.. dates.Where(date => date.IsWithin(days[0].Date, days[^1].Date)).Order()];
        return new IndexComparison(
            Index,
            theirs.Name,
            Return,
            Rebases && On is null ? Rebased(days) : days,
            await reconciliation.BreaksAsync(first, last)
        )
        {
            Parts = days is [var only] ? await reconciliation.FindPartsAsync(only.Date) : null,
            UsualChange = reconciliation.Finder.UsualChange,
            ToleranceBp = reconciliation.Finder.ToleranceBp,
            OnlyOurs = Within(ourDates.Except(theirDates)),
            OnlyTheirs = Within(theirDates.Except(ourDates)),
            Cautions = theirs.Notes,
        };
    }

    protected override async Task<Report> AnswerAsync(Reading reading, IndexRecord index)
    {
        var comparison = await RunAsync(reading);
        return On is null ? comparison.ReportDays(OnlyBreaks) : comparison.ReportCauses();
    }

    private static List<GapDay> Rebased(List<GapDay> days)
    {
        var first = days[0];
        return days.ConvertAll(day =>
            day with
            {
                Theirs = Precision.Level(day.Theirs * first.Ours / first.Theirs),
                Rounding = day.Rounding + first.Rounding,
            }
        );
    }

    private NotFoundException NoSharedDay(List<DatedLevels> ours, OtherSide theirs)
    {
        static string Span(IEnumerable<LocalDate> dates) =>
            dates.Any() ? $"from {dates.Min():R} through {dates.Max():R}" : "on no day";

        string period =
            On is not null ? $" on {On:R}"
            : From is null && To is null ? ""
            : " in that period";
        return new NotFoundException(
            $"{Index} and {theirs.Name} share no level{period}. {Index} has a level "
                + $"{Span(ours.Select(day => day.Date))}, "
                + $"and {theirs.Name} a {Return.InWords()} {Span(theirs.LevelsOf(Return).Keys)}."
        );
    }
}
