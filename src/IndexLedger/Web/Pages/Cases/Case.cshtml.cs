using IndexLedger.Drawing;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Cases;

/// <summary>One case: a recalculation, which has an assessment, or a proposal, which has none.</summary>
internal sealed class CasePage : ConsolePage<CasePage.Details>
{
    /// <summary>Why this member has no vote on it.</summary>
    private string? bar;

    public int Number => int.Parse(RouteValue("number"));

    public CaseRecord Case => Data.Case;

    public Assessment? Assessment => Case.Assessment;

    public bool IsProposal => Assessment is null;

    public string[] Causes => Assessment?.Causes ?? [Case.Summary];

    public string[] Reasons => Assessment?.Reasons ?? [Case.Proposal?.Reason ?? ""];

    public IEnumerable<string> Warnings =>
        Case.Proposal?.Effect.Warnings
        ?? (Assessment?.Doubts ?? []).Select(doubt => $"The correction is itself in doubt. {doubt}");

    /// <summary>The baskets that would differ.</summary>
    public BasketImpact[] Baskets => Assessment?.Reviews ?? Case.Proposal?.Effect.Baskets ?? [];

    public string IndexBeforeLink =>
        Link($"/indices/{Case.Index}", ("on", Assessment?.First), ("knownAt", PositionBefore));

    /// <summary>Null unless the case ended in a restatement.</summary>
    public string? ChangesLink
    {
        get
        {
            if (Case.Closed is not { } closed || closed.Event.Restatement is null)
                return null;
            return Link("/changes", ("since", PositionBefore), ("knownAt", closed.Stamp.Commit));
        }
    }

    public TableView DaysTable
    {
        get
        {
            string? whatElseDiffers = Assessment is null ? null : CaseQuery.WhatElseDiffers(Assessment);
            string otherwise = IsProposal && !Actor.IsStaff ? SimulatedEffect.Withheld : "No level differs.";
            return new TableView(this, Data.Days, whatElseDiffers ?? otherwise);
        }
    }

    /// <summary>Null where this user may vote.</summary>
    public string? WhyNoVote
    {
        get
        {
            if (IsPast)
                return "Go back to now to vote.";
            if (!Actor.Is(Role.Committee))
                return "It waits for a committee member.";
            if (bar is not null)
                return bar;
            if (Case.HasVoteOf(Actor.AsPerson()))
                return "You have voted. It waits for other members.";
            return null;
        }
    }

    public bool CanVote => Case.Closed is null && WhyNoVote is null;

    public bool CanReopen
    {
        get
        {
            bool isClosedRecalculation = Case.Closed is not null && !IsProposal;
            bool hasMoreToRestate = Case.IsUnrestated || Baskets.Length > 0;
            return isClosedRecalculation
                && hasMoreToRestate
                && Case.Status != CaseStatus.Withdrawn
                && CanActAs(Role.Committee);
        }
    }

    private long PositionBefore => Case.Opened.Position - 1;

    private string CasePath => $"/cases/{Number}";

    private string TypedReason => FormValue("reason") ?? "";

    public static string DescribeTime(Vote vote) =>
        vote.Counts ? Display.Time(vote.At) : $"{Display.Time(vote.At)}, before it was {vote.Lapsed}";

    public Task<IActionResult> OnPostAsync() => HandleFormAsync(DecideAsync);

    protected override async Task<Details> ReadAsync()
    {
        var days = await Reading.AskAsync(new CaseQuery(Number));
        var record = await Reading.CaseAsync(Number);
        if (Actor.Is(Role.Committee))
        {
            var secondPerson = new SecondPerson(await UserDirectory.ReadAsync(Reading.View));
            bar = secondPerson.Bars(Actor.AsPerson(), Number, record.Raisers);
        }

        var charts = await CaseCharts.DrawAsync(Reading, record);
        return new Details(record, days, charts);
    }

    private async Task<IActionResult?> DecideAsync() =>
        FormValue("vote") switch
        {
            "approve" => await VoteAsync(approves: true),
            "reject" => await VoteAsync(approves: false),
            "withdraw" => await VoteAsync(approves: false, withdraws: true),
            "reopen" => await ReopenAsync(),
            _ => throw new UsageException("Choose to approve or to reject."),
        };

    private async Task<IActionResult> VoteAsync(bool approves, bool withdraws = false)
    {
        var vote = new CastVote(
            Actor,
            Case: Number,
            Approves: approves,
            Reason: TypedReason,
            RerunReviews: approves && FormValue("rerun") is not null,
            SeenAt: RequestValues.ParseWholeNumber(FormValue("seenAt"))
        )
        {
            Withdraws = withdraws,
        };
        var (counted, _) = await Call.SendAsync<Recorded<VoteCounted>>(vote);

        string message = counted.Notice is null
            ? $"Your vote is recorded: {counted.Votes} of the {counted.Quorum} needed."
            : "Your vote is recorded, and decides the case.";
        return RedirectWithSuccess(CasePath, message);
    }

    private async Task<IActionResult> ReopenAsync()
    {
        await Call.SendAsync<Recorded<int>>(new ReopenCase(Actor, Number, TypedReason));
        return RedirectWithSuccess(CasePath, $"Case {Number} is open again.");
    }

    /// <param name="Charts">Empty where no level differs.</param>
    public sealed record Details(CaseRecord Case, Report Days, Chart[] Charts);
}
