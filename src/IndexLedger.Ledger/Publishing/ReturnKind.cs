using IndexLedger.Engine;
using IndexLedger.Engine.Determinations;

namespace IndexLedger.Ledger.Publishing;

internal enum ReturnKind
{
    Total,
    Price,
    Net,
}

internal static class ReturnKinds
{
    public static decimal Of(this ReturnKind kind, IndexLevels levels) =>
        kind switch
        {
            ReturnKind.Price => levels.PriceReturn,
            ReturnKind.Net => levels.NetReturn,
            _ => levels.TotalReturn,
        };

    /// <summary>"total return".</summary>
    public static string InWords(this ReturnKind kind) => $"{Words.Name(kind)} return";
}
