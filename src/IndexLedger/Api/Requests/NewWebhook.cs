namespace IndexLedger.Api.Requests;

/// <param name="Alerts">Whether it also hears of held days and open cases.</param>
public sealed record NewWebhook(string Url, bool Alerts = false)
{
    /// <summary>Those that it is limited to.</summary>
    public string[]? Indices { get; init; }

    /// <summary>Whether it is told nothing of constituents.</summary>
    public bool LevelsOnly { get; init; }

    /// <summary>The licence's last day, in UTC.</summary>
    public DateOnly? Until { get; init; }
}
