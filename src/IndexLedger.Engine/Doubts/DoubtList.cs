namespace IndexLedger.Engine.Doubts;

/// <summary>Collects the doubts of one day.</summary>
internal sealed class DoubtList(LocalDate date)
{
    public const double BasisPoints = 10_000;

    // A size beyond this says no more, and might not fit a decimal.
    private const double LargestBp = 1e15;

    private readonly List<Doubt> doubts = [];

    public static decimal InBasisPoints(double size)
    {
        double sizeBp = Math.Min(Math.Abs(size) * BasisPoints, LargestBp);
        return Precision.Plain(Math.Round((decimal)sizeBp, 2));
    }

    /// <param name="size">As a fraction of what <paramref name="measure"/> names.</param>
    /// <param name="evidence">The values seen, in any fixed form.</param>
    public void Add(DoubtKind kind, string id, double size, DoubtMeasure measure, string text, string evidence) =>
        doubts.Add(Make(kind, id, size, measure, text) with { Evidence = [$"{Words.Name(kind)} {id} {evidence}"] });

    /// <param name="evidence">For each id. A release of some securities covers any fewer of them.</param>
    public void AddGroup(
        DoubtKind kind,
        IEnumerable<string> ids,
        double size,
        DoubtMeasure measure,
        string text,
        Func<string, string>? evidence = null
    )
    {
        string[] all = [.. ids];
        string? onlyId = all.Length == 1 ? all[0] : null;
        doubts.Add(
            Make(kind, onlyId, size, measure, text) with
            {
                Ids = onlyId is null ? all : null,
                Evidence = [.. all.Select(id => $"{Words.Name(kind)} {id} {evidence?.Invoke(id)}".TrimEnd())],
            }
        );
    }

    public void AddGroup(DoubtKind kind, List<SmallDoubt> causes, DoubtMeasure measure, string text)
    {
        var evidence = causes.ToDictionary(cause => cause.Id, cause => cause.Evidence);
        AddGroup(kind, evidence.Keys, SmallDoubt.TotalSize(causes), measure, text, id => evidence[id]);
    }

    public void Add(Disagreement disagreement, double size, DoubtMeasure measure)
    {
        var doubt = Make(DoubtKind.SourceDisagrees, disagreement.Id, size, measure, disagreement.Describe());
        doubts.Add(doubt with { Disagreement = disagreement, Evidence = [disagreement.Evidence()] });
    }

    public void Add(Doubt doubt) => doubts.Add(doubt);

    public List<Doubt> LargestFirst() => [.. doubts.OrderByDescending(doubt => doubt.ImpactBp)];

    private Doubt Make(DoubtKind kind, string? id, double size, DoubtMeasure measure, string text) =>
        new(date, kind, id, InBasisPoints(size), measure, text);
}
