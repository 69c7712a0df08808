using System.Text.RegularExpressions;

namespace IndexLedger.Ledger.Indices;

internal static partial class IndexId
{
    public static bool IsValid(string id) => Pattern().IsMatch(id);

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,63}\z")]
    private static partial Regex Pattern();
}
