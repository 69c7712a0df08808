namespace IndexLedger.Tests.Architecture;

public class SourceRuleTests
{
    private const int Columns = 120;
    private const double MostShareOfLongLines = 0.015;

    public static TheoryData<string> Projects => CompiledProject.Names;

    [Theory]
    [MemberData(nameof(Projects))]
    public void Only_Storage_names_the_tables_of_Marten(string project)
    {
        var outside = SourceFile.In(project).Where(file => file.Folders is not ["Storage", ..]);
        Assert.Empty(outside.Where(file => file.Text.Contains(".mt_")).Select(file => file.Path));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_state_is_attached_to_objects_from_outside(string project) =>
        Assert.Empty(
            SourceFile.In(project).Where(file => file.Text.Contains("ConditionalWeakTable")).Select(file => file.Path)
        );

    // The formatter wraps neither comments nor strings.
    [Theory]
    [MemberData(nameof(Projects))]
    public void Long_lines_are_rare(string project)
    {
        string[] lines = [.. SourceFile.In(project).SelectMany(file => file.Text.Split('\n'))];
        double shareOfLongLines = (double)lines.Count(line => line.Length > Columns) / lines.Length;
        Assert.InRange(shareOfLongLines, 0, MostShareOfLongLines);
    }
}
