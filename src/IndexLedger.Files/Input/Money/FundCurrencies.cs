using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>The currency that a list of holdings gives a security.</summary>
/// <param name="MayBeTheFunds">True for a plain column, which is as often the currency of the fund's own books.</param>
internal sealed record ListedCurrency(SecurityDetail Detail, bool MayBeTheFunds, int FileIndex);

/// <summary>
/// Keeps a list of holdings from changing the currency of a security's closes, and so every index that holds it. Only
/// a market currency can, and not from pence to pounds, which funds do not tell apart.
/// </summary>
internal sealed class FundCurrencies(SecurityMaster master)
{
    private const string Currency = "currency";
    private const int MostExamples = 3;

    private readonly List<(int FileIndex, string Text)> unheeded = [];
    private readonly List<(int FileIndex, string Text)> changed = [];

    /// <returns>The facts, without the listed currencies that are not to be recorded.</returns>
    public IReadOnlyList<Fact> Sift(IReadOnlyList<Fact> facts, List<ListedCurrency> listed)
    {
        if (listed.Count == 0)
            return facts;

        var stated = facts.OfType<SecurityDetail>().Where(detail => detail.Name == Currency);
        foreach (var detail in stated.Except(listed.Select(each => each.Detail)))
            master.Add(detail);

        HashSet<Fact> dropped = [];
        foreach (var each in listed.OrderBy(each => each.MayBeTheFunds).ThenBy(each => each.Detail.Date))
        {
            if (Heeds(each))
                master.Add(each.Detail);
            else
                dropped.Add(each.Detail);
        }
        return [.. facts.Where(fact => !dropped.Contains(fact))];
    }

    public IEnumerable<string> NotesOn(int fileIndex)
    {
        if (Examples(unheeded, fileIndex) is { } kept)
            yield return $"the ledger's currency stands, unless a securities row changes it: {kept}";
        if (Examples(changed, fileIndex) is { } changes)
            yield return $"currencies change: {changes}";
    }

    private static string? Examples(List<(int FileIndex, string Text)> all, int fileIndex)
    {
        List<string> texts = [.. all.Where(each => each.FileIndex == fileIndex).Select(each => each.Text).Distinct()];
        return texts.Count == 0 ? null : Words.Some(texts, MostExamples);
    }

    private bool Heeds(ListedCurrency listed)
    {
        var detail = listed.Detail;
        if (master.Nearest(detail.Id, Currency, detail.Date) is not { } known || known == detail.Value)
            return true;

        bool isOtherUnit = Currencies.Unit(known).Major == Currencies.Unit(detail.Value).Major;
        if (listed.MayBeTheFunds || isOtherUnit)
        {
            unheeded.Add((listed.FileIndex, $"{detail.Id} is in {known} and not {detail.Value}"));
            return false;
        }
        changed.Add((listed.FileIndex, $"{detail.Id} from {known} to {detail.Value}"));
        return true;
    }
}
