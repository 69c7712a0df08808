using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>
/// A portfolio of a given size must buy a minimum of each share. The worst offender is replaced by the best that the
/// last selection passed over, and all are weighed again, until none offends or none is left to take.
/// </summary>
internal sealed class MinimumInvestment(Settings settings) : IStep
{
    private readonly double portfolio = settings.Number("portfolio", min: Settings.AboveZero);
    private readonly double minShares = settings.Number("min_shares", min: Settings.AboveZero);

    public void Apply(Worksheet sheet)
    {
        Queue<Candidate> reserve = new(sheet.Reserve);
        List<string> replaced = [];
        while (WorstOffender(sheet) is { } offender)
        {
            string offence =
                $"a portfolio of {Words.Number(portfolio)} buys {Words.Number(SharesBought(offender))} of its shares, "
                + $"under the minimum of {minShares}";
            if (reserve.Count == 0)
            {
                sheet.Notice(
                    NoticeKind.RuleNotApplied,
                    $"{offender.Id} stays, though {offence}: nobody is left to replace it."
                );
                break;
            }

            var replacement = reserve.Dequeue();
            offender.Decide(Outcome.NotSelected, sheet.Step, offence);
            replacement.Decide(
                Outcome.Selected,
                sheet.Step,
                $"rank {replacement.Rank}, replaces {offender.Id} under the minimum investment"
            );
            sheet.Remaining.Remove(offender);
            sheet.Remaining.Add(replacement);
            replaced.Add(offender.Id);
            sheet.Reweigh();
        }
        if (replaced.Count > 0)
            sheet.Constraints.Add($"the minimum investment replaced {Words.Some(replaced)}");
    }

    private Candidate? WorstOffender(Worksheet sheet)
    {
        var worst = sheet.Remaining.MinBy(SharesBought);
        return worst is not null && Worksheet.RoundForTies(SharesBought(worst)) < minShares ? worst : null;
    }

    private double SharesBought(Candidate candidate) =>
        candidate.Weight * portfolio / (double)candidate.PriceInIndexCurrency;
}
