using IndexLedger.Engine.Rulebooks;
using IndexLedger.Files.Rulebooks;

namespace IndexLedger.Files.Tests.Rulebooks;

public sealed class RulebookFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Shipped => [.. RulebookFile.ShippedNames];

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Shipped))]
    public void A_resolved_rulebook_stands_alone_and_resolves_to_itself(string name)
    {
        string text = RulebookFile.Shipped(name).Text;
        Assert.DoesNotContain("extends", text);
        Assert.Equal(text, RulebookFile.Parse(text, name).Text);
        Assert.NotNull(RulebookFile.ReadStored(text, name).Name);
    }

    [Theory]
    [InlineData("extends: equal-weight\nunivrse: u", 2, "no key 'univrse'", "universe")]
    [InlineData("extends: equal-wait", 1, "no shipped rulebook", "equal-weight")]
    [InlineData("extends: equal-weight\n\ncorporate_actions: s&p", 3, "cannot be 's&p'", "price-weighted")]
    [InlineData(
        "extends: equal-weight\ncorporate_actions:\n  split: double",
        3,
        "cannot be 'double'",
        "adjust_shares, adjust_price"
    )]
    [InlineData(
        "extends: equal-weight\nconstrain:\n  - cap: {max: 5%}\n  - ceiling: {max: 5%}",
        4,
        "no step 'ceiling'",
        "optimise"
    )]
    [InlineData("extends: equal-weight\nconstrain:\n  - cap:\n      max: 5", 4, "at most 1", "add %")]
    [InlineData("extends: equal-weight\nscore:\n  - rank: {by: momentum}", 3, "no value 'momentum'", "float_cap")]
    [InlineData("extends: equal-weight\nselect:\n  - top: {count: 5}", 3, "works on ranks", "rank")]
    [InlineData(
        "extends: equal-weight\nschedule:\n  implementation: third fryday",
        3,
        "cannot be 'third fryday'",
        "month end"
    )]
    [InlineData("extends: equal-weight\nbase_date: 03/04/2021", 2, "not a date", "2021-03-19")]
    [InlineData("extends: equal-weight\nname: a\nname: b", 3, "given twice", "name")]
    [InlineData("extends: equal-weight\nweigh: [equal\nname: x", 2, "not valid YAML", "")]
    [InlineData("name: no weights", 1, "weigh takes exactly one step", "proportional")]
    [InlineData("extends: equal-weight\nparameters: {cout: 5}", 2, "Nothing uses the parameter 'cout'", "")]
    public void A_mistake_gets_its_file_line_and_the_valid_choices(string yaml, int line, string cause, string choice)
    {
        var problem = Assert
            .Throws<RulebookException>(() => RulebookFile.Load(folder.Write("mine.yaml", yaml)))
            .Problems[0];
        Assert.Equal(new Origin(folder["mine.yaml"], line), problem.Origin);
        AssertSays(problem.Message, cause, choice);
    }

    [Fact]
    public void Every_mistake_is_reported_at_once_each_in_the_file_that_has_it()
    {
        folder.Write("rules/base.yaml", "extends: equal-weight\ncurrency: dollars");
        var problems = Assert
            .Throws<RulebookException>(() =>
                RulebookFile.Load(folder.Write("rules/mine.yaml", "extends: base.yaml\n\nbase_value: -1"))
            )
            .Problems;
        Assert.Equal(
            [new Origin(folder["rules/base.yaml"], 2), new Origin(folder["rules/mine.yaml"], 3)],
            problems.Select(problem => problem.Origin)
        );
    }

    [Fact]
    public void Files_that_extend_each_other_are_refused()
    {
        folder.Write("a.yaml", "extends: b.yaml");
        AssertRefused(() => RulebookFile.Load(folder.Write("b.yaml", "extends: a.yaml")), "in a circle");
    }

    [Fact]
    public void A_rulebook_given_as_text_cannot_read_files() =>
        AssertRefused(
            () => RulebookFile.Parse($"extends: {folder.Write("base.yaml", "extends: equal-weight")}", "upload.yaml"),
            "no shipped rulebook"
        );

    [Fact]
    public void Steps_are_inherited_borrowed_and_given_parameters()
    {
        folder.Write(
            "base.yaml",
            "extends: equal-weight\nparameters: {most: 30%}\nconstrain: [{cap: {max: $most, per: sector}}]"
        );
        string text = RulebookFile
            .Load(
                folder.Write(
                    "mine.yaml",
                    """
                    extends: base.yaml
                    parameters: {most: 25%}
                    score: {use: sp-500-momentum}
                    constrain: [inherited, {cap: {max: 4%}}]
                    """
                )
            )
            .Text;
        AssertSays(text, "- momentum: {months: 12", "- cap: {max: 25%, per: sector", "- cap: {max: 4%, per: id");
    }
}
