namespace IndexLedger.Api.Requests;

/// <param name="Alerts">Whether it also hears of held days and open cases.</param>
public sealed record NewWebhook(string Url, bool Alerts = false);
