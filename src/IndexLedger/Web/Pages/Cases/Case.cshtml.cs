using IndexLedger.Engine.Determinations;
using IndexLedger.Files.Reports;
using IndexLedger.Http;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Storage;
using IndexLedger.Ledger.Users;
using IndexLedger.Web.Parts;
using Microsoft.AspNetCore.Mvc;

namespace IndexLedger.Web.Pages.Cases;

/// <param name="Charts">Empty where no level differs.</param>
internal sealed record CaseShown(CaseRecord Record, Report Days, Chart[] Charts);

internal sealed class CasePage : ConsolePage<CaseShown>
{
    private const int DaysAround = 14;

    public int Number => int.Parse($"{RouteData.Values["number"]}");

    /// <summary>Null where this user may vote.</summary>
    public string? WhyNoVote =>
        Past is not null ? "Go back to now to vote."
        : !Actor.Is(Role.Committee) ? "It waits for a committee member."
        : Shown.Record.RaisedBy.Contains(Actor.Name, StringComparer.OrdinalIgnoreCase)
            ? "You raised it, so another member must decide."
        : Shown.Record.Votes.Any(vote => vote.Counts && vote.Member == Actor.Name)
            ? "You have voted. It waits for other members."
        : null;

    public Task<IActionResult> OnPostAsync() =>
        ActAsync(async () =>
        {
            string reason = Typed("reason") ?? "",
                path = $"/cases/{Number}";
            if (Typed("vote") == "reopen")
            {
                await Call.SendAsync<Recorded<int>>(new ReopenCase(Actor, Number, reason));
                return Finish(path, $"Case {Number} is open again.");
            }
            bool approves = Typed("vote") switch
            {
                "approve" => true,
                "reject" => false,
                _ => throw new UsageException("Choose to approve or to reject."),
            };
            var vote = new CastVote(
                Actor,
                Number,
                approves,
                reason,
                approves && Typed("rerun") is not null,
                RequestValues.ParseWholeNumber(Typed("seenAt"))
            );
            var counted = (await Call.SendAsync<Recorded<VoteCounted>>(vote)).Result;
            return Finish(
                path,
                counted.Notice is null
                    ? $"Your vote is recorded: {counted.Votes} of the {counted.Quorum} needed."
                    : "Your vote is recorded, and decides the case."
            );
        });

    protected override async Task<CaseShown> ReadAsync()
    {
        var days = await Reading.AskAsync(new CaseQuery(Number));
        var record = await CaseRecord.GetAsync(Reading.View, Number);
        return new(
            record,
            days,
            (record.Assessment?.Days ?? record.Proposal?.Effect.Days) is [_, ..] impacts
                ? await ChartsAsync(record, impacts)
                : []
        );
    }

    /// <summary>The days that differ, between those around them as they stood when the case was assessed.</summary>
    private async Task<Chart[]> ChartsAsync(CaseRecord record, DayImpact[] impacts)
    {
        var then = Reading with { View = Reading.View.At(record.Changed) };
        var around = await then.SummariesAsync(
            record.Index,
            impacts[0].Date.PlusDays(-DaysAround),
            impacts[^1].Date.PlusDays(DaysAround)
        );
        var days = impacts
            .UnionBy(around.Select(day => new DayImpact(day.Date, day.Levels, day.Levels)), day => day.Date)
            .OrderBy(day => day.Date)
            .ToList();
        // A wrong dividend leaves price return as it was.
        bool inPrice = impacts.Any(day => day.Was?.PriceReturn != day.Now?.PriceReturn);
        var (was, now, type) = (
            record.Assessment is null ? "Without" : "Published",
            record.Assessment is null ? "With the ruling" : "Corrected",
            inPrice ? "price return" : "total return"
        );
        var dates = days.ConvertAll(day => day.Date);
        Series[] levels =
        [
            new($"{now}, {type}", "first", days.ConvertAll(day => Level(day.Now))),
            new($"{was}, {type}", "earlier", days.ConvertAll(day => Level(day.Was))),
        ];
        // A few basis points are less than a line's width in the levels.
        Series difference = new(
            "Difference, bp",
            "difference",
            days.ConvertAll(day =>
                Level(day.Was) is > 0 and var before ? ((Level(day.Now) / before) - 1) * 10_000 : null
            )
        );
        return
        [
            new($"{was} against {now}", dates, levels) { Size = "small" },
            new("The difference", dates, [difference], gridLines: 1.5) { Size = "strip" },
        ];

        decimal? Level(IndexLevels? levels) => inPrice ? levels?.PriceReturn : levels?.TotalReturn;
    }
}
