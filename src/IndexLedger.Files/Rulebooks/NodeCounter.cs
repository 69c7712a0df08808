using IndexLedger.Engine.Rulebooks;

namespace IndexLedger.Files.Rulebooks;

/// <summary>Stops a small rulebook that unfolds to a huge one, by naming the same parts over and over.</summary>
internal sealed class NodeCounter
{
    private const int MostNodes = 100_000;

    private int count;

    public void Count(Node node)
    {
        count++;
        if (count > MostNodes)
            throw new RulebookException(node.Origin, $"A rulebook may unfold to at most {MostNodes:N0} values.");
    }
}
