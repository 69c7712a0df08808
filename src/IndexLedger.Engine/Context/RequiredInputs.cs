using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Context;

/// <summary>
/// Stops a review that lacks an input altogether, since it could only give an empty or a guessed basket.
/// </summary>
internal sealed class RequiredInputs(Worksheet sheet)
{
    private readonly LocalDate date = sheet.FactsDate;

    public void Check(Rules rules)
    {
        var missing = rules.Inputs.Where(need => need.Required && !IsSupplied(need)).ToList();
        if (missing.Count == 0)
            return;
        throw new RefusalException(
            $"The review of {sheet.Review.Implementation:R} needs {string.Join(", and ", missing)}, "
                + $"which no member has on {date:R}. "
                + "Import what is missing and calculate again; 'indexledger rulebook show' lists every input."
        );
    }

    private bool IsSupplied(InputNeed need) =>
        need.Kind switch
        {
            FactKind.Members => sheet.FindUniverse(need.Name)?.Members(date).Count > 0,
            FactKind.Shares => sheet.Members.Any(member => sheet.SharesOf(member) is not null),
            FactKind.Securities => sheet.Members.Any(member => member.Security.Attribute(need.Name, date) is not null),
            FactKind.Fields => sheet.Members.Any(member => member.Security.Field(need.Name, date) is not null),
            FactKind.Prices => sheet.Members.Any(HasRecentVolume),
            _ => true,
        };

    private bool HasRecentVolume(Candidate member)
    {
        int row = sheet.Pricing.RecentRow(member.Security, sheet.Date);
        return row >= 0 && !member.Security.Prices.VolumeAt(row).IsMissing;
    }
}
