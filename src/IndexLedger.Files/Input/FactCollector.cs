using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>
/// Gathers the facts of all the files of one import. A repeat is dropped; two values for one key are a problem.
/// </summary>
internal sealed class FactCollector
{
    private readonly ProblemList problems;
    private readonly CloseCollector closes;
    private readonly List<string> fileNames = [];
    private readonly Dictionary<FactKey, LocatedFact> otherFacts = [];
    private readonly Dictionary<(string Id, CloseTerms Terms), CloseSpan> closeSpans = [];
    private readonly Dictionary<UniverseDay, HashSet<string>> memberLists = [];
    private readonly Dictionary<(string Id, string ActionId), LocatedFact> actionsByActionId = [];
    private readonly Dictionary<FactKey, LocatedFact> cancelled = [];
    private readonly Dictionary<(string Id, CurrencySign Sign, bool IsOfPrices), StatedCurrency> currencies = [];

    public FactCollector(ProblemList problems)
    {
        this.problems = problems;
        closes = new CloseCollector(ReportContradiction);
    }

    public Namings Namings { get; } = new();

    public List<ListedCurrency> ListedCurrencies { get; } = [];

    /// <summary>Without those that come again on other terms.</summary>
    public List<Fact> Cancelled =>
        [.. cancelled.Where(each => !otherFacts.ContainsKey(each.Key)).Select(each => each.Value.Fact)];

    public int CurrentFileIndex => fileNames.Count - 1;

    public void StartFile(string name) => fileNames.Add(name);

    public void Add(Fact fact, int line)
    {
        var added = new LocatedFact(fact, CurrentFileIndex, line);
        if (fact is CorporateAction { ActionId: { } actionId } action)
            RefuseSecondExDate((action.Id, actionId), added);
        ref var kept = ref CollectionsMarshal.GetValueRefOrAddDefault(otherFacts, fact.Key(), out bool isRepeat);
        if (!isRepeat)
        {
            kept = added;
            return;
        }

        // Two facts agree if they are the same once each has the details that only the other gives.
        var completed = fact.CompletedBy(kept.Fact);
        if (completed == kept.Fact.CompletedBy(fact))
            kept = kept with { Fact = completed };
        else
            ReportContradiction(kept, added);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddClose(LocalDate date, string id, PackedDecimal close, PackedDecimal volume, int line) =>
        closes.Add(date, id, close, volume, CurrentFileIndex, line);

    public void Cancel(CorporateAction action, int line) =>
        cancelled[action.Key()] = new LocatedFact(action, CurrentFileIndex, line);

    public void StateCurrency(string id, CurrencySign sign, LocalDate date, bool isOfPrices, int line)
    {
        ref var stated = ref CollectionsMarshal.GetValueRefOrAddDefault(currencies, (id, sign, isOfPrices), out _);
        stated ??= new StatedCurrency(id, sign, From: date, Through: date, isOfPrices, CurrentFileIndex, line);
        if (date < stated.From || date > stated.Through)
        {
            stated = stated with
            {
                From = LocalDate.Min(date, stated.From),
                Through = LocalDate.Max(date, stated.Through),
            };
        }
    }

    public void AddListedCurrency(SecurityDetail detail, bool mayBeTheFunds, int line)
    {
        Add(detail, line);
        ListedCurrencies.Add(new ListedCurrency(detail, mayBeTheFunds, CurrentFileIndex));
    }

    public List<StatedCurrency> ListCurrencies() => [.. currencies.Values];

    /// <summary>
    /// Joins the span to the security's others of the same terms: one download may be cut into files by year, and an
    /// ex-date may fall between two of them.
    /// </summary>
    public void AddCloseSpan(CloseSpan span)
    {
        var key = (span.Id, span.Terms);
        var other = closeSpans.GetValueOrDefault(key, span);
        var first = LocalDate.Min(span.Date, other.Date);
        var last = LocalDate.Max(span.Through, other.Through);
        closeSpans[key] = new CloseSpan(first, span.Id, Through: last, span.Terms);
    }

    /// <summary>Adds a member from a list that gives all the members of its universe on its day.</summary>
    public void AddToList(UniverseDay list, string id, int line)
    {
        if (memberLists.TryGetValue(list, out var ids))
            ids.Add(id);
        else
            memberLists[list] = [id];
        Add(new MemberAdded(list.Date, list.Universe, id), line);
    }

    /// <summary>In date order.</summary>
    public List<MemberList> ListMembers()
    {
        var inDateOrder = memberLists.OrderBy(list => list.Key.Date);
        return [.. inDateOrder.Select(list => new MemberList(list.Key.Universe, list.Key.Date, list.Value))];
    }

    /// <summary>In an order that does not depend on the order of the rows.</summary>
    public FactSet Finish()
    {
        foreach (var span in closeSpans.Values)
            Add(span, line: 0);
        RefuseActionsGivenAndCancelled();
        var batches = closes.TakeDays();

        var keys = otherFacts.Keys.ToArray();
        var others = otherFacts.Values.Select(located => located.Fact).ToArray();
        Array.Sort(keys, others, FactKey.Order);
        return new FactSet(batches, others);
    }

    /// <summary>In one import, nothing says which of the two is the revision.</summary>
    private void RefuseSecondExDate((string Id, string ActionId) key, LocatedFact added)
    {
        if (actionsByActionId.TryAdd(key, added))
            return;
        var first = actionsByActionId[key];
        if (first.Fact.Date == added.Fact.Date)
            return;
        string cause =
            $"the action_id {key.ActionId} of {key.Id} goes ex on {added.Fact.Date:R} here, but on {first.Fact.Date:R}";
        Report(first, added, cause, "Keep the one that holds, or give each its own action_id.");
    }

    private void RefuseActionsGivenAndCancelled()
    {
        foreach (var (key, cancellation) in cancelled)
        {
            if (otherFacts.GetValueOrDefault(key) is not { Fact: CorporateAction standing } given)
                continue;
            if (((CorporateAction)cancellation.Fact).HasTermsOf(standing))
                Report(given, cancellation, $"{standing.Topic()} is cancelled here, but stands", "Keep the later row.");
        }
    }

    private void ReportContradiction(LocatedFact first, LocatedFact second)
    {
        string remedy = first.Fact switch
        {
            CorporateAction => "Keep one, or give each its own action_id.",
            _ when first.FileIndex == second.FileIndex => "Keep one, or choose rows with --where COLUMN=VALUE.",
            _ => "Keep one.",
        };
        Report(
            first,
            second,
            $"{second.Fact.Topic()} is {second.Fact.Statement()} here, but {first.Fact.Statement()}",
            remedy
        );
    }

    /// <param name="difference">Ends with what the first says, whose place is added.</param>
    private void Report(LocatedFact first, LocatedFact second, string difference, string remedy)
    {
        string? otherFile = first.FileIndex == second.FileIndex ? null : fileNames[first.FileIndex];
        string place = otherFile is null ? $"line {first.Line}" : $"line {first.Line} of {otherFile}";
        var problem = new InputProblem(
            fileNames[second.FileIndex],
            second.Line,
            Column: null,
            $"{difference} on {place}. {remedy}"
        );
        problems.Add(problem with { OtherFile = otherFile });
    }
}
