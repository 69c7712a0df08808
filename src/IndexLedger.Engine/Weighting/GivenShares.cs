using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Weighting;

/// <summary>Holds a given number of shares of each: one, or all that float. The weights follow from that.</summary>
internal sealed class GivenShares : IStep
{
    private readonly bool holdsFloat;

    private GivenShares(bool holdsFloat) => this.holdsFloat = holdsFloat;

    public static GivenShares OneOfEach() => new(holdsFloat: false);

    public static GivenShares AllThatFloat(Settings settings)
    {
        settings.Binding.Needs(FactKind.Shares);
        return new GivenShares(holdsFloat: true);
    }

    public void Apply(Worksheet sheet)
    {
        foreach (var candidate in sheet.Remaining)
        {
            decimal shares = holdsFloat ? FloatShares(candidate, sheet) : 1;
            candidate.GivenShares = shares;
            candidate.Weight = (double)(shares * candidate.Price * candidate.Fx);
        }
        Capping.Scale(sheet.Remaining, total: 1);
    }

    private static decimal FloatShares(Candidate candidate, Worksheet sheet)
    {
        // Reading the float cap records it as an input, and stops the review where there is none.
        sheet.RequiredNumber(candidate, CandidateValues.FloatCap);
        return sheet.FloatSharesOf(candidate) ?? 0;
    }
}
