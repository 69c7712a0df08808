using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Governance;
using IndexLedger.Engine.Steps;
using IndexLedger.Engine.Weighting;

namespace IndexLedger.Engine.Rulebooks;

/// <summary>When a review's target weights become index shares.</summary>
internal enum IndexShares
{
    ReferenceClose,
    ImplementationClose,
    ReweighedAtImplementation,
}

/// <summary>The part of a rulebook that may change on a date.</summary>
public sealed class Rules
{
    // Covers the last close of a security that joins, and the age of a rate.
    private const int OrdinaryMonths = 3;

    // Covers the life of a field, and a long gap before the first daily return of a window.
    private const int MarginMonths = 14;

    private static readonly string[] SelectionSections = ["screens", "score", "select"];
    private static readonly string[] WeightingSections = ["weigh", "constrain"];
    private static readonly string[] VersionedKeys =
    [
        StepCatalog.UniverseSection,
        .. SelectionSections,
        .. WeightingSections,
        "schedule",
        "index_shares",
        "between_reviews",
        "corporate_actions",
    ];

    private Rules(Settings settings, LocalDate from)
    {
        var binding = settings.Binding;
        From = from;
        Schedule = settings.OptionalSection("schedule", schedule => new Schedule(schedule));
        IndexShares = settings.Choice<IndexShares>("index_shares", IndexShares.ReferenceClose);

        binding.IsBeforePricing = true;
        UniverseScreens = settings.Steps(StepCatalog.UniverseSection);
        binding.IsBeforePricing = false;
        Selection = [.. SelectionSections.SelectMany(settings.Steps)];

        // Weights made again at the implementation close cannot read what the review worked out weeks before.
        if (IndexShares == IndexShares.ReweighedAtImplementation)
            binding.Defined.Clear();
        Weighting = [.. WeightingSections.SelectMany(settings.Steps)];
        CheckTurnoverLimit(settings);

        BetweenReviews = settings.Section("between_reviews", BetweenReviews.Read);
        Treatment = settings.Section("corporate_actions", Treatment.Read);
        CheckSupplied(settings);
        if (BetweenReviews.Additions == Additions.FloatShares)
            binding.Needs(FactKind.Shares);
        Inputs = InputNeed.In(binding);
        LookbackMonths = binding.LookbackMonths ?? 0;
        HistoryMonths = binding.LookbackMonths is { } months ? months + MarginMonths : OrdinaryMonths;
    }

    /// <summary>The same treatment of actions, with a supplied basket taken as it stands.</summary>
    private Rules(Rules own)
    {
        From = own.From;
        Schedule = own.Schedule;
        UniverseScreens = [];
        Selection = [];
        Weighting = [new NamedStep("weigh", SuppliedWeights.StepName, new SuppliedWeights(IfUnpriced.Stop))];
        BetweenReviews = new BetweenReviews(Deletions: false, Additions.None);
        Treatment = own.Treatment;
        Inputs = [];
        HistoryMonths = OrdinaryMonths;
    }

    /// <summary>The keys that hold steps, in the order in which they run.</summary>
    public static string[] Sections { get; } =
    [StepCatalog.UniverseSection, .. SelectionSections, .. WeightingSections];

    /// <summary>Actions follow the rules of their ex-date, and reviews those of their scheduled day.</summary>
    public LocalDate From { get; }
    public IReadOnlyList<InputNeed> Inputs { get; }

    /// <summary>A review reads no price, field or rate older than this.</summary>
    internal int HistoryMonths { get; }

    /// <summary>How far back the steps ask to read, with no margin.</summary>
    internal int LookbackMonths { get; }
    internal Schedule? Schedule { get; }
    internal IndexShares IndexShares { get; }

    /// <summary>These take securities out of the universe itself, so that nothing is counted over them.</summary>
    internal IReadOnlyList<NamedStep> UniverseScreens { get; }
    internal IReadOnlyList<NamedStep> Selection { get; }
    internal IReadOnlyList<NamedStep> Weighting { get; }
    internal BetweenReviews BetweenReviews { get; }
    internal Treatment Treatment { get; }

    /// <summary>Null unless the universe is a series of supplied baskets, each of which brings a review.</summary>
    internal SuppliedWeights? Supplied => Weighting is [{ Step: SuppliedWeights supplied }, ..] ? supplied : null;

    /// <summary>Those for the basket from which a take-over starts.</summary>
    internal Rules ForStartingBasket => field ??= new Rules(this);

    internal IEnumerable<NamedStep> Constraints => Weighting.Skip(1);

    /// <summary>Whether applying the constraints again takes the universe's prices and measures.</summary>
    internal bool ConstraintsReadHistory => Constraints.Any(named => named.Step is Optimise);

    internal bool LimitsTurnover => Constraints.Any(named => named.Step is TurnoverLimit);

    internal bool ImplementationReadsHistory =>
        IndexShares == IndexShares.ReweighedAtImplementation
        || (
            ConstraintsReadHistory
            && (IndexShares == IndexShares.ImplementationClose || BetweenReviews.Additions != Additions.None)
        );

    /// <summary>Whether any morning may run the selection, for a member that enters the universe.</summary>
    internal bool ScreensJoiners => BetweenReviews.Additions != Additions.None && Selection.Count > 0;

    /// <summary>What a step does, in a few words.</summary>
    public static string? PurposeOf(string step) => StepCatalog.PurposeOf(step);

    /// <summary>Refuses a choice that is not one for that type of action.</summary>
    public void Check(ActionTreatment ruling) => Treatment.With(ruling.Type, ruling.Choice);

    internal static LocalDate OrdinaryHistoryStart(LocalDate date) => date.PlusMonths(-OrdinaryMonths);

    /// <summary>The rules at the top of the rulebook, then each entry of <c>versions</c> laid over the last.</summary>
    internal static List<Rules> ReadVersions(MapSettings settings, MapNode document)
    {
        List<Rules> versions = [ReadFirst(settings)];
        var inForce = document.Entries.Where(entry => VersionedKeys.Contains(entry.Key)).ToDictionary();
        foreach (var entry in settings.Items("versions"))
        {
            var merged = entry is MapNode changes ? Merge(inForce, changes) : entry;
            var previousFrom = versions[^1].From;
            versions.Add(
                MapSettings.Read(merged, "A version", new Binding(), settings.Problems, version =>
                    ReadVersion(version, previousFrom)
                )
            );
            inForce.Remove("from");
        }
        return versions;
    }

    /// <summary>Asks for every key that an entry of <c>versions</c> can have.</summary>
    internal static void ReadKeysOfVersion(Settings settings) => ReadVersion(settings, Dates.Beginning);

    internal static Rules ReadFirst(Settings settings) => new(settings, Dates.Beginning);

    private void CheckTurnoverLimit(Settings settings)
    {
        if (Weighting.SkipLast(1).Any(named => named.Step is TurnoverLimit))
            settings.Problem("constrain", "turnover must be the last step, since any after it would trade further.");
        if (LimitsTurnover && IndexShares == IndexShares.ReweighedAtImplementation)
            settings.Problem("index_shares", "Weighing again at implementation would undo the limit on turnover.");
    }

    private void CheckSupplied(Settings settings)
    {
        if (Supplied is null)
            return;

        if (IndexShares != IndexShares.ReferenceClose)
        {
            settings.Problem(
                "index_shares",
                "A supplied basket is set at its own day's close. Leave index_shares out."
            );
        }

        if (BetweenReviews is not { Deletions: false, Additions: Additions.None })
            settings.Problem("between_reviews", "Only a new basket changes who is in. Leave between_reviews out.");
    }

    private static MapNode Merge(Dictionary<string, Node> inForce, MapNode changes)
    {
        foreach (var (key, value) in changes.Entries)
            inForce[key] = value;
        return new MapNode(changes.Origin, inForce);
    }

    private static Rules ReadVersion(Settings version, LocalDate previousFrom)
    {
        string text = version.Text("from");
        var from = text.Length > 0 ? version.ParseDate(text, "from") : null;
        if (from <= previousFrom)
            version.Problem("from", "Versions must be in date order, each after the last.");
        return new Rules(version, from ?? previousFrom);
    }
}
