using System.Text.RegularExpressions;

namespace IndexLedger.Tests.Architecture;

public class FolderOrderTests
{
    private const int MostUpwardUses = 8;

    public static TheoryData<string> Projects => CompiledProject.Names;

    [Theory]
    [MemberData(nameof(Projects))]
    public void The_page_lists_every_folder(string name)
    {
        using var project = new CompiledProject(name);
        var folders = project.Types.Select(project.FolderOf).Where(folder => folder != "").Distinct();
        Assert.Equal(folders.Order(), ArchitecturePage.Read(name).Folders.Order());
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_below_it_but_for_the_listed_exceptions(string name)
    {
        var page = ArchitecturePage.Read(name);
        var upward = CompiledUses(name)
            .Concat(ImportedUses(name))
            .Where(use => use.From != "" && page.Folders.IndexOf(use.To) > page.Folders.IndexOf(use.From))
            .ToLookup(use => $"{use.From}{ArchitecturePage.Arrow}{use.To}", use => use.By);

        var unlisted = upward.Where(uses => !page.UpwardUses.Contains(uses.Key));
        Assert.Empty(unlisted.Select(uses => $"{uses.Key}, by {string.Join(", ", uses.Distinct())}"));
        Assert.Empty(page.UpwardUses.Except(upward.Select(uses => uses.Key)));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folder_reaches_another_through_the_project_root(string name)
    {
        var uses = CompiledUses(name);
        var rootTypesAboveFolders = uses.Where(use => use.From == "" && use.To != "").Select(use => use.By).ToHashSet();
        var throughRoot = uses.Where(use => use.From != "" && rootTypesAboveFolders.Contains(use.Of));
        Assert.Empty(throughRoot.Select(use => $"{use.By} uses {use.Of}").Distinct());
    }

    [Fact]
    public void Few_exceptions_are_made()
    {
        int exceptions = Projects.Sum(project => ArchitecturePage.Read(project.Data).UpwardUses.Count);
        Assert.InRange(exceptions, 0, MostUpwardUses);
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_file_lies_in_the_folder_of_its_namespace(string name)
    {
        var declaration = new Regex(@"^namespace ([\w.]+);", RegexOptions.Multiline);
        foreach (var file in SourceFile.In(name).Where(file => declaration.IsMatch(file.Text)))
        {
            string declared = declaration.Match(file.Text).Groups[1].Value;
            string folderOfNamespace = declared[name.Length..].TrimStart('.').Split('.')[0];
            Assert.True(folderOfNamespace == file.Folders.FirstOrDefault(""), $"{file.Path} declares {declared}.");
        }
    }

    private static List<Use> CompiledUses(string name)
    {
        using var project = new CompiledProject(name);
        List<Use> uses = [];
        foreach (var type in project.Types)
        {
            string user = CompiledProject.Outermost(type).FullName;
            foreach (var used in project.UsedBy(type).Select(CompiledProject.Outermost))
                uses.Add(new Use(project.FolderOf(type), project.FolderOf(used), By: user, Of: used.FullName));
        }
        return uses;
    }

    /// <summary>Constants are copied into the code that reads them, so only the source shows their use.</summary>
    private static IEnumerable<Use> ImportedUses(string name)
    {
        var import = new Regex($@"^using (?:static )?{Regex.Escape(name)}\.(\w+)", RegexOptions.Multiline);
        foreach (var file in SourceFile.In(name).Where(file => file.Folders.Length > 0))
        {
            foreach (Match match in import.Matches(file.Text))
                yield return new Use(file.Folders[0], match.Groups[1].Value, By: file.Path, Of: match.Value);
        }
    }

    /// <param name="From">The folder of <paramref name="By"/>.</param>
    /// <param name="To">The folder of <paramref name="Of"/>.</param>
    private sealed record Use(string From, string To, string By, string Of);
}
