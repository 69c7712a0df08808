using IndexLedger.Engine;
using IndexLedger.Engine.Governance;
using IndexLedger.Files.Reports;
using IndexLedger.Ledger.Queries;

namespace IndexLedger.Ledger.Cases;

/// <param name="ChangedAfter">Only those assessed or proposed after this position.</param>
public sealed record CasesQuery(string? Index = null, CaseStatus? Status = null, long ChangedAfter = 0) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        if (Index is not null)
            await reading.IndexAsync(Index);
        return Table(
            (await reading.CasesAsync(Index)).Where(record =>
                (Status is null || record.Status == Status) && record.Changed > ChangedAfter
            )
        );
    }

    public static Report Table(IEnumerable<CaseRecord> cases) =>
        Report.Of(
            "Cases",
            cases,
            ("case", Show.Whole, record => record.Number),
            ("index", Show.Text, record => record.Index),
            ("kind", Show.Hidden, record => record.Assessment is null ? "proposal" : "recalculation"),
            ("status", Show.Text, record => Words.Name(record.Status)),
            ("first_date", Show.Text, record => record.Assessment?.First ?? record.Proposal?.Date),
            ("days", Show.Whole, record => record.Assessment?.Days.Length),
            ("max_impact_bp", Show.Level, record =>
                record.Assessment?.MaxImpactBp ?? DayImpact.MaxBp(record.Proposal?.Effect.Days ?? [])
            ),
            ("age_days", Show.Hidden, record => record.Assessment?.AgeDays),
            ("raised_by", Show.Hidden, record => string.Join("; ", record.RaisedBy)),
            ("verdict", Show.Hidden, record => record.Assessment?.VerdictReason),
            ("summary", Show.Text, record => record.Summary)
        );
}

/// <summary>One case: its numbers by day, and in the notes its cause, verdict, reviews and votes.</summary>
public sealed record CaseQuery(int Number) : IQuery
{
    public async Task<Report> AnswerAsync(Reading reading)
    {
        var record = (await reading.CasesAsync()).Find(other => other.Number == Number)
            ?? throw CaseRecord.NotFound(Number, reading.View);
        var report = record.Proposal is { } proposal
            ? Effect(proposal)
            : Days("published", "corrected", record.Assessment?.Days ?? []) with
            {
                Notes = [.. Story(record.Assessment)],
            };
        var rulebook = (await reading.IndexAsync(record.Index)).Rulebook;
        int counted = record.Votes.Count(vote => vote.Counts);
        return report with
        {
            Title = $"Case {Number}, {record.Index}: {Words.Name(record.Status)}",
            Columns =
            [
                new("case", Show.Hidden),
                new("index", Show.Hidden),
                new("status", Show.Hidden),
                .. report.Columns,
                new("back_tested", Show.Hidden),
            ],
            Rows =
            [
                .. report.Rows.Select(row =>
                    (object?[])
                        [
                            Number,
                            record.Index,
                            Words.Name(record.Status),
                            .. row,
                            row[0] is LocalDate date && rulebook.IsBackTested(date),
                        ]
                ),
            ],
            Notes =
            [
                .. report.Notes,
                $"Raised by {string.Join(", ", record.RaisedBy)}, at position {record.Opened.Commit}.",
                .. record.Votes.Select(vote =>
                    $"{vote.Member} {(vote.Cast.Approves ? "approved" : "rejected")}{(vote.Counts ? "" : $" (before it was {vote.Lapsed})")}: {vote.Cast.Reason}"
                ),
                record.Closed?.Event.Notice
                    ?? $"It has {Words.Count(counted, "vote")}, and {Words.Count(record.Quorum, "vote")} either way will decide it.",
            ],
        };
    }

    public static Report Effect(ProposalMade proposal) =>
        Days("without", "with", proposal.Effect.Days) with
        {
            Title = "Simulated effect on levels",
            Notes =
            [
                $"Proposal: {proposal.Ruling.Describe()}.",
                $"Reason: {proposal.Reason}",
                $"Simulated: {proposal.Effect.Method}",
                Announcement(proposal),
                .. proposal.Effect.Baskets.Select(basket => $"The basket of {Describe(basket)}"),
                .. (proposal.Effect.Warnings ?? []).Select(warning => $"Warning: {warning}"),
            ],
        };

    public static string Announcement(ProposalMade proposal) =>
        $"Readers see it once it is approved{(proposal.Announce is { } date ? $" and {date:R} is published" : "")}.";

    /// <summary>Null where levels or reviews differ, which speak for themselves.</summary>
    public static string? WhatElseDiffers(Assessment error) =>
        error is { Days: [], Reviews: [], Stop: null, Verdict: not Verdict.Keep }
            ? $"No level differs, only a published pro forma, basket or divisor from {error.First:R}."
            : null;

    public static string Describe(BasketImpact basket) =>
        $"{basket.Date:R} would "
        + (basket.Added.Length > 0 ? $"add {Words.Some(basket.Added)}, " : "")
        + (basket.Removed.Length > 0 ? $"drop {Words.Some(basket.Removed)}, " : "")
        + $"{(basket.Added.Length + basket.Removed.Length > 0 ? "and " : "")}move {Words.Percent((double)basket.Turnover)} of the weight.";

    private static Report Days(string was, string now, DayImpact[] days) =>
        Report.Of(
            "",
            days,
            ("date", Show.Text, day => day.Date),
            ($"{was}_price_return", Show.Level, day => day.Was?.PriceReturn),
            ($"{now}_price_return", Show.Level, day => day.Now?.PriceReturn),
            ($"{was}_total_return", Show.Level, day => day.Was?.TotalReturn),
            ($"{now}_total_return", Show.Level, day => day.Now?.TotalReturn),
            ($"{was}_net_return", Show.Hidden, day => day.Was?.NetReturn),
            ($"{now}_net_return", Show.Hidden, day => day.Now?.NetReturn),
            ("impact_bp", Show.Level, day => Math.Round(day.ImpactBp(), 10))
        );

    private static IEnumerable<string> Story(Assessment? error) =>
        error is null
            ? []
            :
            [
                .. error.Causes.Select(cause => $"Cause: {cause}."),
                .. error.Reasons.Select(reason => $"Reason given: {reason}"),
                WhatElseDiffers(error)
                    ?? $"From {error.First:R}, {Words.Count(error.Days.Length, "day")} of levels, by up to {error.MaxImpactBp:0.##} bp{(error.WrongConstituents ? "; the constituent list is wrong too" : "")}.",
                .. error.Sweeps is [_, ..] swept
                    ? new[]
                    {
                        $"These figures include the days of {CaseRecord.NameAll(swept)}, which cannot be restated apart from it.",
                    }
                    : [],
                $"Policy: {error.VerdictReason}",
                .. error.Stop is null ? [] : new[] { $"No replay: {error.Stop}" },
                .. error.Reviews.Select(review => $"Run again, the review of {Describe(review)}"),
                .. error.Reviews.Length == 0
                    ? []
                    : new[]
                    {
                        $"With reviews run again (approve with --rerun-reviews), levels would change by up to {error.MaxImpactIfRerunBp:0.##} bp.",
                    },
            ];
}
