using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Files.Input;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Ledger.Facts;

/// <summary>Finds the ledger's securities by what files and people call them.</summary>
internal static class SecurityNames
{
    /// <summary>The same facts, under the ledger's ids.</summary>
    /// <param name="learns">Whether to add the identifiers and currencies that the files give in passing.</param>
    public static async Task<InputRead> IdentifyAsync(InputRead input, LedgerView view, bool learns = true)
    {
        if (input.Namings.ByToken.Count == 0)
            return input;

        var master = await LoadMasterAsync(view);
        if (Identification.NeedsIdsInUse(input, master))
            await AddIdsInUseAsync(master, view);
        if (input.ListedCurrencies.Count > 0)
            master.Members.UnionWith(await MembersAsync(view, FactKind.Members, FactKind.Baskets));
        return Identification.Run(input, master, learns);
    }

    /// <summary>The id of the security that goes by a text on a day; the text itself where none does.</summary>
    /// <exception cref="RefusalException">Where two do.</exception>
    public static async Task<string> FindAsync(string text, LocalDate date, LedgerView view)
    {
        var master = await LoadMasterAsync(view);
        if (!master.Knows(text) && master.HasIdentifiers)
            await AddIdsInUseAsync(master, view);
        // A joined id that baskets held ends in a succession, and is itself until then.
        if (master.Knows(text))
            return master.EndOf(text) > date ? text : master.Kept(text);

        var naming = new Naming(new Identifier(Identifier.Unstated, text), fileIndex: 0, line: 0);
        var candidates = new SecurityLookup(master, naming, date).Candidates();
        if (candidates.Count <= 1)
            return candidates.FirstOrDefault(text);
        string choices = string.Join(" or ", candidates.Select(id => master.Describe(id, date)));
        throw new RefusalException($"{text} could be {choices}. Give the id.");
    }

    public static async Task<SecurityMaster> LoadMasterAsync(LedgerView view) =>
        new(await Markets.LoadCachedAsync(view, Markets.StreamsOf(FactKind.Securities, FactKind.Actions)));

    private static async Task<IEnumerable<string>> MembersAsync(LedgerView view, params FactKind[] kinds)
    {
        var market = await Markets.LoadCachedAsync(view, Markets.StreamsOf(kinds));
        return market.UniverseNames.SelectMany(name => market.FindUniverse(name)?.EveryMember ?? []);
    }

    /// <summary>A ledger needs no list of securities, so its members and its latest closes have ids too.</summary>
    private static async Task AddIdsInUseAsync(SecurityMaster master, LedgerView view)
    {
        foreach (string id in await MembersAsync(view, FactKind.Members))
            master.AddId(id);

        if (await view.LastAsync(StreamRange.Under(Streams.FactsOf(FactKind.Prices))) is not { } last)
            return;
        var month = await Markets.LoadCachedAsync(view, StreamRange.Only(last.Stamp.Stream));
        foreach (var security in month.Securities.Where(security => security.Prices.Count > 0))
            master.AddId(security.Id);
    }
}
