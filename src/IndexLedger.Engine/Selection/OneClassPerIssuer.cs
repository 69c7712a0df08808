using IndexLedger.Engine.Reviews;
using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Engine.Selection;

/// <summary>Keeps each issuer's class with the highest value; further values break ties.</summary>
internal sealed class OneClassPerIssuer(Settings settings) : IStep
{
    private readonly string[] by = settings.Values("by");

    public void Apply(Worksheet sheet)
    {
        var kept = sheet
            .Remaining.GroupBy(candidate => candidate.Security.Issuer(sheet.Date))
            .ToDictionary(
                classes => classes.Key,
                classes => classes.Count() == 1 ? classes.First() : sheet.InOrder(classes, by)[0]
            );
        sheet.Exclude(candidate =>
            kept[candidate.Security.Issuer(sheet.Date)] is var other && other != candidate
                ? $"its issuer is represented by {other.Id} ({string.Join(", ", by.Select(value => $"{value} {sheet.Shown(other, value)} against {sheet.Shown(candidate, value)}"))})"
                : null
        );
    }
}
