using IndexLedger.Engine.Steps;

namespace IndexLedger.Engine.Selection;

/// <summary>A number of securities, written as a count or as a share of some total.</summary>
internal sealed class CountOrShare
{
    private readonly decimal amount;
    private readonly bool isShare;

    public CountOrShare(Settings settings, string key)
    {
        isShare = settings.IsPercentage(key);
        amount = isShare ? settings.Exact(key, min: 0, max: 100) : settings.Count(key, min: 0);
    }

    public int Nearest(int total) => (int)Math.Round(Of(total), MidpointRounding.AwayFromZero);

    public int RoundedDown(int total) => (int)Math.Floor(Of(total));

    private decimal Of(int total) => isShare ? amount * total : amount;
}
