using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

internal enum IfUnpriced
{
    Stop,
    LeaveOut,
}

/// <summary>Takes the weights or the index shares of a supplied basket, each times its factor.</summary>
internal sealed class SuppliedWeights(IfUnpriced ifUnpriced) : IStep
{
    public const string StepName = "supplied";

    /// <summary>What becomes of a security that has ended, or has no recent close.</summary>
    public IfUnpriced IfUnpriced => ifUnpriced;

    public static SuppliedWeights Read(Settings settings) =>
        new(settings.Choice<IfUnpriced>("if_unpriced", IfUnpriced.Stop));

    public void Apply(Worksheet sheet)
    {
        var supplied = sheet.Supplied ?? throw new InvalidOperationException("The review has no supplied basket.");
        var terms = supplied.Basket.Terms;
        var isListed = sheet.Remaining.ToLookup(candidate => supplied.ById.ContainsKey(candidate.Id));
        foreach (var candidate in isListed[true])
            Weigh(candidate, supplied.ById[candidate.Id], terms, sheet);

        // One that the committee keeps in has no line, and is weighed as an average one is.
        double average = isListed[true].Select(candidate => candidate.Weight).DefaultIfEmpty(1).Average();
        foreach (var candidate in isListed[false])
        {
            candidate.Weight = average;
            if (terms == BasketTerms.Shares)
                candidate.GivenShares = (decimal)average / candidate.PriceInIndexCurrency;
        }

        Capping.Scale(sheet.Remaining, total: 1);
    }

    private static void Weigh(Candidate candidate, BasketLine line, BasketTerms terms, Worksheet sheet)
    {
        sheet.Set(candidate, $"supplied_{Words.Name(terms)}", (double)line.Amount);
        if (line.Factor is { } factor)
            sheet.Set(candidate, "supplied_factor", (double)factor);

        if (terms == BasketTerms.Weight)
        {
            candidate.Weight = (double)line.Factored();
            return;
        }

        candidate.GivenShares = line.Factored();
        candidate.Weight = (double)(line.Factored() * candidate.PriceInIndexCurrency);
    }
}
