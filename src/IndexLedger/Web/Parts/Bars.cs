namespace IndexLedger.Web.Parts;

internal sealed record Bar(string Label, double Value, string Text);

/// <summary>Labelled bars, each in proportion to the longest.</summary>
internal sealed record Bars(string Title, IReadOnlyList<Bar> Items)
{
    public string Width(Bar bar) =>
        $"{100 * bar.Value / Math.Max(Items.Max(other => other.Value), double.Epsilon):0.##}%";
}
