using IndexLedger.Engine.Actions;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Reviews;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>When a review's target weights become index shares.</summary>
internal enum IndexShares
{
    ReferenceClose,
    ImplementationClose,
    ReweighedAtImplementation,
}

/// <summary>How a new member of the universe joins between reviews.</summary>
internal enum Additions
{
    None,
    OneShare,
    FloatShares,
}

internal sealed record BetweenReviews(bool Deletions, Additions Additions);

/// <summary>The part of a rulebook that may change on a date.</summary>
public sealed class Rules
{
    // Covers the last close of a security that joins, and the age of a rate.
    private const int OrdinaryMonths = 3;

    // Covers the life of a field, and a long gap before the first daily return of a window.
    private const int MarginMonths = 14;

    private Rules(Settings settings, LocalDate from)
    {
        From = from;
        Schedule = settings.OptionalSection("schedule", schedule => new Schedule(schedule));
        IndexShares = settings.Choice<IndexShares>("index_shares", IndexShares.ReferenceClose);
        Selection = [.. Sections[..3].SelectMany(section => StepCatalog.Read(settings, section))];
        // Weights made again at the implementation close cannot read what the review worked out weeks before.
        if (IndexShares == IndexShares.ReweighedAtImplementation)
            settings.Binding.Defined.Clear();
        Weighting = [.. Sections[3..].SelectMany(section => StepCatalog.Read(settings, section))];
        BetweenReviews = settings.Section("between_reviews", between => new BetweenReviews(
            between.Flag("follow_deletions"),
            between.Choice<Additions>("follow_additions", Additions.None)
        ));
        Treatment = settings.Section("corporate_actions", Treatment.Read);
        if (BetweenReviews.Additions == Additions.FloatShares)
            settings.Binding.Needs(FactKind.Shares);
        Inputs = settings.Binding.Inputs;
        HistoryMonths = settings.Binding.LookbackMonths + MarginMonths ?? OrdinaryMonths;
    }

    /// <summary>The keys that hold steps, in the order in which they run.</summary>
    public static string[] Sections { get; } = ["screens", "score", "select", "weigh", "constrain"];

    /// <summary>Actions follow the rules of their ex-date, and reviews those of their scheduled day.</summary>
    public LocalDate From { get; }

    public IReadOnlyList<InputNeed> Inputs { get; }

    /// <summary>A review reads no price, field or rate older than this.</summary>
    internal int HistoryMonths { get; }

    internal Schedule? Schedule { get; }
    internal IndexShares IndexShares { get; }
    internal IReadOnlyList<NamedStep> Selection { get; }
    internal IReadOnlyList<NamedStep> Weighting { get; }
    internal BetweenReviews BetweenReviews { get; }
    internal Treatment Treatment { get; }

    /// <summary>What a step does, in a few words.</summary>
    public static string? PurposeOf(string step) => StepCatalog.PurposeOf(step);

    /// <summary>Refuses a choice that is not one for that type of action.</summary>
    public void Check(ActionTreatment ruling) => Treatment.With(ruling.Type, ruling.Choice);

    internal static LocalDate OrdinaryHistoryStart(LocalDate date) => date.PlusMonths(-OrdinaryMonths);

    internal static List<Rules> ReadVersions(Settings settings, MapNode document)
    {
        List<Rules> versions = [new(settings, Dates.Beginning)];
        string[] versioned = [.. Sections, "schedule", "index_shares", "between_reviews", "corporate_actions"];
        var current = document.Entries.Where(entry => versioned.Contains(entry.Key)).ToDictionary();
        foreach (
            var entry in settings.Find("versions") switch
            {
                null => [],
                ListNode list => list.Items,
                var other => [other],
            }
        )
        {
            if (entry is MapNode changes)
            {
                foreach (var (key, value) in changes.Entries)
                    current[key] = value;
            }
            var merged = entry is MapNode ? new MapNode(entry.Origin, current) : entry;
            versions.Add(Settings.Read(merged, "A version", new(settings.Binding.Problems), version =>
                {
                    var from = version.Text("from") is { Length: > 0 } text ? version.DateOf(text, "from") : null;
                    if (from <= versions[^1].From)
                        version.Problem("from", "Versions must be in date order, each after the last.");
                    return new Rules(version, from ?? versions[^1].From);
                }));
            current.Remove("from");
        }
        return versions;
    }
}
