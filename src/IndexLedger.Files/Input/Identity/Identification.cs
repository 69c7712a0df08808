using IndexLedger.Engine;
using IndexLedger.Engine.Facts;

namespace IndexLedger.Files.Input;

/// <summary>Puts the ledger's ids in the place of whatever an import's files call their securities.</summary>
internal sealed class Identification
{
    private const int MostExamples = 3;

    private readonly InputRead input;
    private readonly SecurityMaster master;
    private readonly Enrolment enrolment;
    private readonly FundCurrencies fundCurrencies;
    private readonly ProblemList problems = new();
    private readonly HashSet<Naming> reported = [];
    private readonly Dictionary<string, TokenMeaning> meanings = [];

    private Identification(InputRead input, SecurityMaster master)
    {
        this.input = input;
        this.master = master;
        enrolment = new Enrolment(master, input.Namings);
        fundCurrencies = new FundCurrencies(master);
    }

    /// <summary>Whether an id that only closes or members use could change what a name is taken for.</summary>
    public static bool NeedsIdsInUse(InputRead input, SecurityMaster master)
    {
        var unknown = input.Namings.All.Where(naming => !naming.Defines && !master.Knows(naming.Lead.Value)).ToList();
        bool IsPlain(Naming naming) =>
            naming is { Others: [], Venue: null, Country: null }
            && (naming.HasOwnId || !naming.Lead.Value.AsSpan().ContainsAny("-/ ."));
        bool givesIdentifiers = input.Namings.All.Any(naming => naming is { Defines: true, Others.Count: > 0 });
        return !unknown.TrueForAll(IsPlain) || givesIdentifiers || master.HasIdentifiers;
    }

    /// <param name="master">It learns what the import says.</param>
    /// <param name="learns">False leaves out the identifiers and currencies that the files give in passing.</param>
    /// <exception cref="InputException">Where a name could mean two securities, or a currency is not
    /// theirs.</exception>
    public static InputRead Run(InputRead input, SecurityMaster master, bool learns = true) =>
        input.Namings.ByToken.Count == 0 ? input : new Identification(input, master).Run(learns);

    private InputRead Run(bool learns)
    {
        Enrol();
        foreach (var (token, namings) in input.Namings.ByToken)
            meanings[token] = new TokenMeaning(namings, master, enrolment);
        bool keepsEveryId = meanings.All(meaning => meaning.Value.IsAlways(meaning.Key));

        var others = keepsEveryId ? input.Facts.Others : input.Facts.Others.SelectMany(Rename).ToList();
        others = fundCurrencies.Sift(others, [.. input.ListedCurrencies.Select(Rename)]);
        foreach (string problem in learns ? fundCurrencies.FindOutranked(others) : [])
            ReportOfAllFiles(problem);
        var currencies = new CurrencyAgreement(master, Report);
        if (input.Currencies.Count > 0)
            currencies.Check(input.Currencies.SelectMany(Rename), others);

        List<Fact> learned = learns ? [.. enrolment.Learned, .. currencies.Learned] : [];
        bool isUnchanged = keepsEveryId && !currencies.Converts;
        var facts = new FactSet(
            isUnchanged ? input.Facts.Prices : RewriteCloses(currencies),
            isUnchanged && learned.Count == 0 ? others : Merge(others.Select(currencies.InOwnUnit), learned)
        );
        var identified = input with
        {
            Facts = facts,
            Files = [.. input.Files.Select((file, index) => WithNotes(file, index, currencies))],
            Lists =
            [
                .. input.Lists.Select(list =>
                    list with
                    {
                        Ids = list.Ids.Select(id => IdOf(id, list.Date)).ToHashSet(),
                    }
                ),
            ],
            Cancelled = [.. input.Cancelled.SelectMany(Rename)],
            Namings = new Namings(),
            Currencies = [],
            ListedCurrencies = [],
        };
        problems.ThrowIfAny();
        return identified;
    }

    /// <summary>
    /// Ids that are stated come first, then what is known by a permanent id, each in the order of time.
    /// </summary>
    private void Enrol()
    {
        var defined = input.Namings.All.Where(naming => naming.Defines).Select(naming => naming.Token).ToHashSet();
        var listed = input.ListedCurrencies.Select(each => each.Detail).ToHashSet();
        var details = input.Facts.Others.OfType<SecurityDetail>().Where(detail => defined.Contains(detail.Id));
        foreach (var detail in details.Where(detail => !listed.Contains(detail)))
            master.Add(detail with { Id = master.Kept(detail.Id) });

        var endings = input
            .Facts.Others.OfType<CorporateAction>()
            .Where(action => action.EndsSecurity())
            .ToLookup(action => action.Id);
        bool Ends(Naming naming, CorporateAction ending) => naming.Covers(ending.Date.PlusDays(-1));
        var inOrder = input
            .Namings.All.OrderBy(naming =>
                Precedence(naming, ends: endings[naming.Token].Any(ending => Ends(naming, ending)))
            )
            .ThenBy(naming => naming.From)
            .ThenBy(naming => naming.Token != Identifiers.PlainTicker(naming.Token))
            .ThenBy(naming => naming.Token, StringComparer.Ordinal);
        foreach (var naming in inOrder)
        {
            var own = endings[naming.Token].Where(ending => Ends(naming, ending)).ToList();
            var found = enrolment.Enrol(naming, mayBeFormerHolder: own.Count > 0);
            // A name that is unclear on one day may be clear on those of its other rows, but it was used on its first.
            if (found.Problem is { } problem)
                Report(naming, problem);
            foreach (var ending in own)
            {
                if (enrolment.LookUp(naming, ending.Date.PlusDays(-1)).Find().Id is { } id)
                    master.AddEnding(id, ending.Date);
            }
        }
        problems.ThrowIfAny();
    }

    private static int Precedence(Naming naming, bool ends) =>
        naming switch
        {
            { Defines: true } => 0,
            { HasOwnId: false } when naming.Permanent.Any() => 1,
            { Role: NamingRole.Describes } => 2,
            _ when ends => 3,
            { HasOwnId: true, MayBeRowNumber: false } => 4,
            _ => 5,
        };

    private string IdOf(string token, LocalDate date)
    {
        if (meanings.GetValueOrDefault(token)?.On(date) is not { } period)
            return token;
        if (period.Found.Problem is { } problem)
            Report(period.Naming, problem);
        return period.Found.Id ?? token;
    }

    /// <summary>The parts of a run of days in which a token stands for one security each.</summary>
    private IEnumerable<(string Id, LocalDate From, LocalDate Through)> Divide(
        string token,
        LocalDate from,
        LocalDate through
    )
    {
        var periods = meanings.GetValueOrDefault(token)?.Periods ?? [];
        var laterStarts = periods
            .Select(period => period.From)
            .Where(start => from < start && start <= through)
            .ToList();
        var ends = laterStarts.Select(start => start.PlusDays(-1)).Append(through);
        foreach (var (start, end) in laterStarts.Prepend(from).Zip(ends))
        {
            // Where it stands for none, it has no rows, or they are reported.
            if ((meanings.GetValueOrDefault(token)?.On(start).Found ?? new Found(token)).Id is { } id)
                yield return (id, start, end);
        }
    }

    private IEnumerable<Fact> Rename(Fact fact) =>
        fact is CloseSpan span
            ? Divide(span.Id, span.Date, span.Through)
                .Select(part => span with { Id = part.Id, Date = part.From, Through = part.Through })
            : [FactIds.Renamed(fact, IdOf)];

    private ListedCurrency Rename(ListedCurrency listed) =>
        listed with
        {
            Detail = (SecurityDetail)FactIds.Renamed(listed.Detail, IdOf),
        };

    private IEnumerable<StatedCurrency> Rename(StatedCurrency stated) =>
        Divide(stated.Id, stated.From, stated.Through)
            .Select(part => stated with { Id = part.Id, From = part.From, Through = part.Through });

    private PriceDays RewriteCloses(CurrencyAgreement currencies)
    {
        Close Rewrite(Close close) => (Close)currencies.InOwnUnit(FactIds.Renamed(close, IdOf));
        void ReportBoth(Close first, Close second) =>
            Report(
                meanings[second.Id].On(second.Date).Naming,
                $"{first.Id} and {second.Id} are both {IdOf(first.Id, first.Date)}, and close at {first.Statement()} "
                    + $"and at {second.Statement()} on {first.Date:R}. Keep one."
            );
        return new PriceDays([.. input.Facts.Days.Select(day => RenamedDay.Of(day, Rewrite, ReportBoth))]);
    }

    /// <summary>What a file states outright beats what was learned in passing.</summary>
    private List<Fact> Merge(IEnumerable<Fact> stated, List<Fact> learned)
    {
        Dictionary<FactKey, Fact> byKey = [];
        foreach (var fact in stated)
        {
            var other = byKey.GetValueOrDefault(fact.Key(), fact);
            var completed = fact.CompletedBy(other);
            byKey[fact.Key()] = completed;
            if (completed == other.CompletedBy(fact))
                continue;
            string cause =
                $"{fact.Topic()} is given under two names, as {other.Statement()} and as {fact.Statement()}.";
            ReportOfAllFiles($"{cause} Keep one.");
        }
        foreach (var fact in Enumerable.Reverse(learned))
            byKey.TryAdd(fact.Key(), fact);
        return [.. byKey.OrderBy(each => each.Key, FactKey.Order).Select(each => each.Value)];
    }

    private FileRead WithNotes(FileRead file, int index, CurrencyAgreement currencies)
    {
        List<string> notes = [.. file.Notes, .. currencies.NotesOn(index), .. fundCurrencies.NotesOn(index)];
        var renamed = RenamedByFile[index].Distinct().ToList();
        if (renamed.Count > 0)
            notes.Add($"found by their identifiers: {Words.Some(renamed, MostExamples)}");
        var changes = enrolment
            .Changes.Where(change => change.FileIndex == index)
            .Select(change => change.Text)
            .ToList();
        if (changes.Count > 0)
            notes.Add($"identifiers change: {Words.Some(changes, MostExamples)}");
        return file with { Notes = [.. notes] };
    }

    private ILookup<int, string> RenamedByFile =>
        field ??= (
            from naming in input.Namings.All
            from part in Divide(naming.Token, naming.From, naming.Through)
            where part.Id != naming.Lead.Value
            select (naming.FileIndex, Text: $"{naming.Lead.Value} is {part.Id}")
        ).ToLookup(each => each.FileIndex, each => each.Text);

    private void ReportOfAllFiles(string problem)
    {
        string files = Words.Some([.. input.Files.Select(file => file.Name)]);
        problems.Add(new InputProblem(files, Line: 0, Column: null, problem));
    }

    private void Report(Naming naming, string problem)
    {
        if (reported.Add(naming))
            Report(naming.FileIndex, naming.Line, problem);
    }

    private void Report(int fileIndex, int line, string problem) =>
        problems.Add(new InputProblem(input.Files[fileIndex].Name, line, Column: null, problem));
}
