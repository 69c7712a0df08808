using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>Keeps each issuer's class with the highest value; further values break ties.</summary>
internal sealed class OneClassPerIssuer(Settings settings) : IStep
{
    private readonly string[] by = settings.Values("by");

    public void Apply(Worksheet sheet)
    {
        string IssuerOf(Candidate candidate) => candidate.Security.Issuer(sheet.FactsDate);

        var bestByIssuer = sheet
            .Remaining.GroupBy(IssuerOf)
            .ToDictionary(classes => classes.Key, classes => Best([.. classes], sheet));
        sheet.Exclude(candidate =>
        {
            var best = bestByIssuer[IssuerOf(candidate)];
            return best == candidate ? null : Reason(candidate, best, sheet);
        });
    }

    private Candidate Best(List<Candidate> classes, Worksheet sheet) =>
        classes.Count == 1 ? classes[0] : sheet.InOrder(classes, by)[0];

    private string Reason(Candidate candidate, Candidate best, Worksheet sheet)
    {
        var comparisons = by.Select(value =>
            $"{value} {sheet.Display(best, value)} against {sheet.Display(candidate, value)}"
        );
        return $"its issuer is represented by {best.Id} ({string.Join(", ", comparisons)})";
    }
}
