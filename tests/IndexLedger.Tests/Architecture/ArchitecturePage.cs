namespace IndexLedger.Tests.Architecture;

/// <summary>The order of one project's folders and its exceptions, as <c>docs/architecture.md</c> gives them.</summary>
internal sealed record ArchitecturePage(List<string> Folders, List<string> UpwardUses)
{
    public const string Arrow = " → ";

    public static ArchitecturePage Read(string project)
    {
        string[] lines = File.ReadAllLines(Path.Combine(SharedData.Repository, "docs", "architecture.md"));
        var section = lines
            .SkipWhile(line => line != $"### {project}")
            .Skip(1)
            .TakeWhile(line => !line.StartsWith('#'));
        var rows = section.Where(line => line.StartsWith("| `", StringComparison.Ordinal));
        var firstCells = rows.Select(row => row.Split('|')[1].Trim().Replace("`", "")).ToList();
        return new ArchitecturePage(
            Folders: firstCells.FindAll(cell => !cell.Contains(Arrow)),
            UpwardUses: firstCells.FindAll(cell => cell.Contains(Arrow))
        );
    }
}
