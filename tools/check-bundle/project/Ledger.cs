/// <summary>What the manifest promises to show.</summary>
internal sealed record Scope(string? Index = null, DateOnly? From = null, DateOnly? To = null)
{
    public bool Covers(string? index, DateOnly day) =>
        Index is null || (index == Index && !(day < From?.Month()) && !(day.Month() > To));

    public bool MayWithhold(Event e)
    {
        bool isOwn = e.Path[0] == "days" ? Covers(e.Index, e.Month) : e.Index == Index;
        return Index is not null && !isOwn && e.Path[0] != "imports" && e.Type != "import_recorded";
    }

    public override string ToString() =>
        Index is null ? "the whole ledger" : $"{Index} from {From ?? default:O} through {To ?? DateOnly.MaxValue:O}";
}

/// <summary>Hands each event to what keeps it. Days wait for the end of their transaction.</summary>
internal sealed class Ledger(Scope scope)
{
    private readonly Market market = new();
    private readonly Dictionary<string, History> indices = [];
    private readonly List<Stamp> imports = [];
    private readonly List<Event> days = [];
    private long engine;

    public bool HasDayInScope => scope.Index is null || HistoryOf(scope.Index).HasDayInScope;

    public void Add(Event e)
    {
        Require(!e.IsWithheld || scope.MayWithhold(e), $"a payload of {e.Stamp.Stream} is withheld, and may not be");
        Require(!(e.Stamp.Basis?.Engine < engine), "the engine's version goes down");
        engine = e.Stamp.Basis?.Engine ?? engine;
        if (e.IsWithheld)
            Count("Not checked, withheld payloads");
        if (e.Type == "import_recorded" && e.Data.Find("under_case") is null)
            imports.Add(e.Stamp);

        if (e.Index is null)
            market.Add(e);
        else if (e.Path[0] == "days")
            days.Add(e);
        else
            HistoryOf(e.Index).AddDecision(e);

        if (!e.EndsTransaction)
            return;
        foreach (var ofIndex in days.GroupBy(day => day.Index!))
            HistoryOf(ofIndex.Key).CheckTransaction([.. ofIndex]);
        days.Clear();
    }

    private History HistoryOf(string index) =>
        CollectionsMarshal.GetValueRefOrAddDefault(indices, index, out _) ??= new(index, scope, market, imports);
}
