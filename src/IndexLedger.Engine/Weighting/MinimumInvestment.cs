using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Weighting;

/// <summary>
/// A portfolio of a given size must buy a minimum of each share. The worst offender is replaced by the best that the last selection
/// passed over, and all are weighed again, until none offends or none is left to take.
/// </summary>
internal sealed class MinimumInvestment(Settings settings) : IStep
{
    private readonly double portfolio = settings.Number("portfolio", min: 1e-12m);
    private readonly double leastShares = settings.Number("min_shares", min: 1e-12m);

    public void Apply(Worksheet sheet)
    {
        Queue<Candidate> reserve = new(sheet.Reserve);
        List<string> replaced = [];
        // Taken once, since running the earlier steps points the worksheet's at theirs.
        var reweigh = sheet.Reweigh;
        while (sheet.Remaining.MinBy(SharesBought) is { } worst && Worksheet.Tied(SharesBought(worst)) < leastShares)
        {
            string offence =
                $"a portfolio of {Words.Number(portfolio)} buys {Words.Number(SharesBought(worst))} of its shares, under the minimum of {leastShares}";
            if (!reserve.TryDequeue(out var next))
            {
                sheet.Notice(
                    NoticeKind.RuleNotApplied,
                    $"{worst.Id} stays, though {offence}: nobody is left to replace it."
                );
                break;
            }
            worst.Decide(Outcome.NotSelected, sheet.Step, offence);
            next.Decide(
                Outcome.Selected,
                sheet.Step,
                $"rank {next.Rank}, replaces {worst.Id} under the minimum investment"
            );
            sheet.Remaining.Remove(worst);
            sheet.Remaining.Add(next);
            replaced.Add(worst.Id);
            reweigh();
        }
        if (replaced.Count > 0)
            sheet.Constraints.Add($"the minimum investment replaced {Words.Some(replaced)}");
    }

    private double SharesBought(Candidate candidate) =>
        candidate.Weight * portfolio / (double)(candidate.Price * candidate.Fx);
}
