using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Rulebooks;
using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Reviews;

/// <summary>What every review does first: it checks its inputs, and prices the members that can be priced.</summary>
internal sealed class Admission(Worksheet sheet, Rules rules)
{
    private readonly LocalDate date = sheet.Date;
    private readonly bool needsShareCounts = rules.Inputs.Any(need => need.Kind == FactKind.Shares);

    public void Run()
    {
        RequireInputs();
        sheet.Exclude(WhyNotAdmitted);
        foreach (var candidate in sheet.Remaining)
            Price(candidate);
        sheet.Priced = [.. sheet.Remaining];
    }

    private void RequireInputs()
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
            FactKind.Shares => sheet.Members.Any(member => member.Security.Shares(date) is not null),
            FactKind.Securities => sheet.Members.Any(member => member.Security.Attribute(need.Name, date) is not null),
            FactKind.Fields => sheet.Members.Any(member => member.Security.Field(need.Name, date) is not null),
            FactKind.Prices => sheet.Members.Any(HasRecentVolume),
            _ => true,
        };

    private bool HasRecentVolume(Candidate member)
    {
        int row = sheet.Pricing.RecentRow(member.Security, date);
        return row >= 0 && !member.Security.Prices.VolumeAt(row).IsMissing;
    }

    private string? WhyNotAdmitted(Candidate candidate)
    {
        var security = candidate.Security;
        if (security.Ending(date) is { } ending)
            return $"its {ending.TypeInWords()} went ex on {ending.Date:R}";
        if (sheet.Pricing.RecentPrice(security, date) is null)
            return $"no close on {date:R} or the ten trading days before";
        if (needsShareCounts && security.Shares(date) is null)
            return $"no share count on {date:R}";
        return null;
    }

    private void Price(Candidate candidate)
    {
        candidate.Price = sheet.Pricing.RecentPrice(candidate.Security, date) ?? 0;
        candidate.Currency = sheet.Pricing.CurrencyOf(candidate.Security, date);
        candidate.Fx = sheet.Pricing.Fx(candidate.Currency, date);
        // Reading the close makes it the first of the inputs that the review records.
        sheet.Value(candidate, "close");
    }
}
