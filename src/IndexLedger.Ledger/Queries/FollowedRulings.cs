using IndexLedger.Engine;
using IndexLedger.Engine.Governance;
using IndexLedger.Ledger.Cases;
using IndexLedger.Ledger.Indices;
using IndexLedger.Ledger.Publishing;

namespace IndexLedger.Ledger.Queries;

/// <summary>
/// Tells an index's subscribers of the rulings that it takes from another index, whose cases they may not be licensed
/// to see.
/// </summary>
internal sealed class FollowedRulings(Reading reading, IndexRecord index)
{
    public async Task<List<Notice>> NoticesAsync()
    {
        List<Notice> notices = [];
        foreach (string parent in index.Terms.Parents.Distinct())
        {
            var cases = await reading.Embargo.VisibleAsync(await CaseRecord.AllAsync(reading.View, parent));
            foreach (var record in cases.Where(record => record.Status == CaseStatus.Approved))
            {
                var rescission = record.Proposal?.Ruling as Rescission;
                var ruled = rescission is null ? record : cases.Find(other => other.Number == rescission.Case);
                if (ruled?.Proposal?.Ruling is not { } ruling || !await ReachesAsync(ruling, parent))
                    continue;

                string decision = rescission is null ? "decided" : "taken back its decision";
                string text =
                    $"{index.Id} follows the committee of {parent}, which has {decision} to {ruling.Describe()}.";
                notices.Add(new Notice(ruling.Date, Words.Name(CaseStatus.Approved), text));
            }
        }
        return notices;
    }

    private async Task<bool> ReachesAsync(Ruling ruling, string parent)
    {
        bool isFollowed =
            ruling is Forcing { In: false } or RemovalPrice or ActionTreatment
            && index.Terms.RulebookOn(ruling.Date).RulingsFrom == parent;
        if (!isFollowed || ruling.Concerns() is not { } security)
            return false;

        var before = await History.StateAsync(reading.View, index.Id, ruling.Date.PlusDays(-1));
        return before.Basket.Find(security) is not null;
    }
}
