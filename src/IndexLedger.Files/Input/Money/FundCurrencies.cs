using IndexLedger.Engine;
using IndexLedger.Engine.Facts;
using IndexLedger.Engine.Market;

namespace IndexLedger.Files.Input;

/// <summary>The currency that a list of holdings gives a security.</summary>
/// <param name="MayBeTheFunds">True for a plain column, which is as often the currency of the fund's own books.</param>
internal sealed record ListedCurrency(SecurityDetail Detail, bool MayBeTheFunds, int FileIndex);

/// <summary>
/// Keeps a list of holdings from changing the currency of a security's closes, and so every index that holds it. It
/// can only give a currency to a security that has none.
/// </summary>
internal sealed class FundCurrencies(SecurityMaster master)
{
    private const string Currency = "currency";
    private const int MostExamples = 3;

    private readonly List<(int FileIndex, string Text)> contradicted = [];
    private readonly List<(int FileIndex, string Text)> doubted = [];

    /// <returns>The facts, without the listed currencies that are not to be recorded.</returns>
    public IReadOnlyList<Fact> Sift(IReadOnlyList<Fact> facts, List<ListedCurrency> listed)
    {
        if (listed.Count == 0)
            return facts;

        var stated = facts.OfType<SecurityDetail>().Where(detail => detail.Name == Currency);
        foreach (var detail in stated.Except(listed.Select(each => each.Detail)))
            master.Add(detail);

        HashSet<Fact> dropped = [];
        var inOrder = listed.OrderBy(each => each.MayBeTheFunds).ThenBy(each => each.Detail.Date);
        foreach (var file in inOrder.GroupBy(each => each.FileIndex))
        {
            bool isContradicted = file.Any(each => KnownFor(each) is { } known && IsOtherCurrency(known, each));
            foreach (var each in file)
            {
                if (Heeds(each, isContradicted))
                    master.Add(each.Detail);
                else
                    dropped.Add(each.Detail);
            }
        }
        return [.. facts.Where(fact => !dropped.Contains(fact))];
    }

    /// <summary>
    /// A row with no date holds only until the next dated one. Where that is the first that the ledger has, as a fund's
    /// is, the row would look like a correction and change nothing from then on.
    /// </summary>
    public IEnumerable<string> FindOutranked(IEnumerable<Fact> facts)
    {
        var stated = facts.OfType<SecurityDetail>().Where(detail => detail.Name == Currency).ToList();
        var statedDays = stated.Select(detail => (detail.Id, detail.Date)).ToHashSet();
        foreach (var undated in stated.Where(detail => detail.Date == Dates.Beginning))
        {
            if (master.FirstRecorded(undated.Id, Currency) is not { } first)
                continue;
            if (first.Value == undated.Value || statedDays.Contains((first.Id, first.Date)))
                continue;
            yield return $"{undated.Id} is in {undated.Value} here, but the ledger has it in {first.Value} from "
                + $"{first.Date:R}, which would still hold. Add a row with that day in a column 'from', and the "
                + "currency that is right from then.";
        }
    }

    public IEnumerable<string> NotesOn(int fileIndex)
    {
        if (Examples(contradicted, fileIndex) is { } kept)
            yield return $"the ledger's currency stands, unless a securities row changes it: {kept}";
        if (Examples(doubted, fileIndex) is { } ids)
            yield return $"the currency may be the fund's, so only a securities row records one for {ids}";
    }

    /// <summary>Funds do not tell pence from pounds.</summary>
    private static bool IsOtherCurrency(string known, ListedCurrency listed) =>
        Currencies.Unit(known).Major != Currencies.Unit(listed.Detail.Value).Major;

    private static string? Examples(List<(int FileIndex, string Text)> all, int fileIndex)
    {
        List<string> texts = [.. all.Where(each => each.FileIndex == fileIndex).Select(each => each.Text).Distinct()];
        return texts.Count == 0 ? null : Words.Some(texts, MostExamples);
    }

    private string? KnownFor(ListedCurrency listed) => master.Nearest(listed.Detail.Id, Currency, listed.Detail.Date);

    /// <param name="isFileContradicted">Whether the ledger knows better of any security in its file.</param>
    private bool Heeds(ListedCurrency listed, bool isFileContradicted)
    {
        var detail = listed.Detail;
        if (KnownFor(listed) is { } known)
        {
            if (known != detail.Value)
                contradicted.Add((listed.FileIndex, $"{detail.Id} is in {known} and not {detail.Value}"));
            return known == detail.Value;
        }

        bool isDoubted = listed.MayBeTheFunds && (isFileContradicted || master.Members.Contains(detail.Id));
        if (isDoubted)
            doubted.Add((listed.FileIndex, detail.Id));
        return !isDoubted;
    }
}
