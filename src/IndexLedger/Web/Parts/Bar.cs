namespace IndexLedger.Web.Parts;

/// <param name="Text">The value as it is printed beside the bar.</param>
internal sealed record Bar(string Label, double Value, string Text);
