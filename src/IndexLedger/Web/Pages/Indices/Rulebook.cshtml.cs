using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Web.Pages.Indices;

internal sealed class RulebookPage : IndexPage<string>
{
    public string Yaml => Data;

    public List<OutlineSection> Outline => RulebookOutline.Of(Yaml);

    protected override Task<string> ReadAsync() => Reading.RulebookAsync(Id, On);
}
